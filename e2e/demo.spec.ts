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
  test.slow();
  const env = { DATA_DIR: mkdtempSync(join(tmpdir(), "consent-id-demo-")), PORT: String(await freePort()) };
  let demo = await startDemo(env);
  const newestMail = async (count: number, pattern: RegExp) => {
    const all = async () =>
      (await (await fetch(`${demo.inbox}/messages.json`)).json()).filter(({ text }) => pattern.test(text));
    await expect.poll(async () => (await all()).length).toBe(count);
    return pattern.exec((await all()).at(-1).text)?.[0] ?? "";
  };
  const inbox = await page.context().newPage();
  await inbox.goto(demo.inbox);
  const followLink = async (count: number, label: string) => {
    const links = inbox.getByRole("link", { name: /confirm\?token=/ });
    await expect(links).toHaveCount(count);
    await page.goto(await links.first().innerText());
    await button(page, label).click();
  };
  const begin = (label: string) => page.goto(`${demo.site}/renew`).then(() => button(page, label).click());
  const expectConfirmed = async (ending = "renewed") => {
    await expect(heading(page)).toHaveText(`Your consent is ${ending}`);
    await expect(page.getByText(/^ak_[0-9a-f]{24}$/)).toHaveCount(2);
  };
  try {
    await addDevice(page);
    expect((await promisify(exec)(demo.curl)).stdout).toContain('"dispatched-to":"s*****e@example.com"');
    await followLink(1, "Confirm it's me");
    await expect(heading(page)).toHaveText("Thank you, that worked");

    await begin("Email me a link");
    await expect(heading(page)).toHaveText("Check your email");
    await followLink(2, "Confirm and agree");
    await expectConfirmed("in place");
    await expect
      .poll(() => page.reload().then(() => page.locator("main").innerText()))
      .toMatch(/Verified, for mlr_[\s\S]*reidentification\.confirmed/);

    await page.goto(demo.site);
    await page.getByLabel("Email address").fill("sample.visitor@example.com");
    await button(page, "Email me a link").click();
    const postcode = /postcode (\w+ \w+)/.exec(await page.getByText("In this demo").innerText())?.[1] ?? "";
    await followLink(3, "Add a home");
    await page.getByLabel("Postcode").fill(postcode);
    await button(page, "Find address").click();
    await page.getByLabel("Tŷ Sampl").check();
    await button(page, "Continue").click();
    for (const [name, value] of Object.entries({ Day: "1", Month: "6", Year: "2021" }))
      await page.getByLabel(name, { exact: true }).fill(value);
    await button(page, "Post me a code").click();
    const hrefOf = (name: RegExp) => inbox.getByRole("link", { name }).evaluate((a: HTMLAnchorElement) => a.href);
    expect(await (await fetch(await hrefOf(/as a PDF/))).text()).toMatch(/^%PDF/);
    await page.goto(await hrefOf(/QR code/));
    await page.getByLabel("Email address").fill("sample.visitor@example.com");
    await button(page, "Email me a code").click();
    await page.getByLabel("Code", { exact: true }).fill(await newestMail(1, /^\d{6}$/m));
    await button(page, "Continue").click();
    await expect(page.getByLabel("Code from the letter")).not.toBeEmpty();
    await button(page, "Continue").click();
    await button(page, "Confirm and agree").click();
    await expect(heading(page)).toHaveText("Your consent is in place");
    await expect(page.getByText(/^ak_[0-9a-f]{24}$/)).toHaveCount(2);
    await inbox.close();

    await begin("Set up a passkey");
    await button(page, "Email me a code").click();
    await page.getByLabel("Code").fill(await newestMail(2, /^\d{6}$/m));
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

    await page.goto(/http\S+invitation=\S+/.exec(demo.output.stdout)?.[0] ?? "");
    await button(page, "Create passkey").click();
    await expect(button(page, "Find")).toBeVisible();
  } finally {
    await demo.stop();
    rmSync(env.DATA_DIR, { recursive: true });
  }
});
