import { exec } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "@playwright/test";
import { freePort } from "../test/support/ports.ts";
import { runCommand, startDemo } from "../test/support/processes.ts";
import { addDevice, button, heading } from "./fixtures.ts";

test("a newcomer tries every method by clicking, stops the demo, and starts it again", async ({ page }) => {
  const env = { DATA_DIR: mkdtempSync(join(tmpdir(), "consent-id-demo-")), PORT: String(await freePort()) };
  let demo = await startDemo(env);
  const newestMail = async (count: number) => {
    const all = async () => (await fetch(`${demo.inbox}/messages.json`)).json();
    await expect.poll(async () => (await all()).length).toBe(count);
    return (await all()).at(-1).text;
  };
  const followLink = async (count: number) => {
    await newestMail(count);
    await page.goto(demo.inbox);
    await page
      .getByRole("link", { name: /confirm\?token=/ })
      .first()
      .click();
    await button(page, "Confirm it's me").click();
  };
  const begin = (label: string) => page.goto(demo.site).then(() => button(page, label).click());
  const expectConfirmed = async () => {
    await expect(heading(page)).toHaveText("We know it's you");
    expect(page.url()).toContain("dar-passkey-token=mlr_");
  };
  try {
    await addDevice(page);
    expect((await promisify(exec)(demo.curl)).stdout).toContain('"dispatched-to":"s*****e@example.com"');
    await followLink(1);
    await expect(heading(page)).toHaveText("Carry on where you started");

    await begin("Email me a link");
    await expect(heading(page)).toHaveText("Check your email");
    await followLink(2);
    await expectConfirmed();
    await button(page, "Renew my consent").click();
    await expect(heading(page)).toHaveText("Your consent is renewed");
    await expect(page.getByText(/^ak_[0-9a-f]{24}$/)).toBeVisible();
    await expect
      .poll(() => page.reload().then(() => page.locator("main").innerText()))
      .toMatch(/Verified, for mlr_[\s\S]*reidentification\.confirmed/);

    await begin("Set up a passkey");
    await button(page, "Email me a code").click();
    await page.getByLabel("Code").fill(/\b\d{6}\b/.exec(await newestMail(3))?.[0] ?? "");
    await button(page, "Continue").click();
    await button(page, "Create passkey").click();
    await expectConfirmed();

    expect((await runCommand(["demo"], env)).stderr).toMatch(/is using the embedded database/);
    expect(await demo.stop("SIGINT")).toMatchObject({ status: 0, stderr: "" });
    await expect(fetch(demo.site)).rejects.toThrow();
    await (await startDemo(env)).stop("SIGKILL");
    demo = await startDemo(env);
    await begin("Use my passkey");
    await button(page, "Use passkey").click();
    await expectConfirmed();
  } finally {
    await demo.stop();
    rmSync(env.DATA_DIR, { recursive: true });
  }
});
