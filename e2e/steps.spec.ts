// No dead ends: every step and ending, in every kind of browser, has a control that leads on.
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, Page } from "@playwright/test";
import { simpleParser } from "mailparser";
import { startInbox } from "../cli/demo/inbox.ts";
import { isFormButton, type StepName, steps } from "../src/reidentification/journey/steps.ts";
import { until } from "../test/support/ports.ts";
import { addDevice, button, COMPANY, expect, heading, returned, startService, test } from "./fixtures.ts";
import { endingScenes, stepScenes, withTerms } from "./scenes.ts";

test.describe.configure({ timeout: 240_000 });

/** Browsers that cannot use passkeys, and the reason that each must be given. */
async function limitedBrowsers(browser: Browser): Promise<[Page, RegExp][]> {
  const [noScript, noWebAuthn, tooOld] = [
    await browser.newPage({ javaScriptEnabled: false }),
    await browser.newPage(),
    await browser.newPage(),
  ];
  await noWebAuthn.addInitScript(() => Reflect.deleteProperty(window, "PublicKeyCredential"));
  await tooOld.route("**/*.js", (route) => route.fulfill({ contentType: "text/javascript", body: "class { static {" }));
  return [
    [noScript, /JavaScript, which is turned off/],
    [noWebAuthn, /cannot use passkeys/],
    [tooOld, /too old/],
  ];
}

test("every step offers its buttons, or says why not and offers those that can still lead on", async ({
  page,
  browser,
  service,
}) => {
  await addDevice(page);
  const limited = await limitedBrowsers(browser);
  for (const [index, [name, { buttons, needsPasskeys }]] of Object.entries(steps).entries()) {
    const scene = await stepScenes[name as StepName](service, withTerms);
    await scene.show(page);
    await expect(page.getByRole("button"), name).toHaveCount(buttons.length);
    await expect(page.getByText("To suggest a cheaper tariff"), name).toBeVisible();

    const usable = buttons.filter((each) => (needsPasskeys ? /refuse|leave/.test(each.name) : isFormButton(each.name)));
    await Promise.all(
      limited.map(async ([each, reason]) => {
        await scene.show(each);
        // The wait that tells an old browser from a slow one is sat out once.
        if (index > 0) await each.evaluate(() => document.getAnimations().map((animation) => animation.finish()));
        await expect(each.getByText(reason), name).toBeVisible();
        await expect(each.getByRole("button"), `${name}, ${reason}`).toHaveCount(usable.length);
      }),
    );
    const [leaving] = limited[index % limited.length];
    await button(leaving, "I do not agree").click();
    expect(await returned(leaving)).toEqual({ "dar-error": "refused", "dar-state": "s" });
  }
  for (const [each] of limited) await each.close();
});

async function wayBack(page: Page) {
  const link = page.locator("main").getByRole("link", { name: /^(Go|Continue) to / });
  await expect(link).toBeVisible();
  return Object.fromEntries(new URL((await link.getAttribute("href")) ?? "").searchParams);
}

test("every ending has words of its own, and a button to the return URL", async ({ page, browser, service }) => {
  const noScript = await browser.newPage({ javaScriptEnabled: false });
  const headings = new Set();
  for (const [name, reach] of Object.entries(endingScenes)) {
    const scene = await reach(service);
    const tokens = { "dar-passkey-token": scene.tokenRef, "dar-reid-token": scene.tokenRef };
    const own = {
      confirmed: tokens,
      used: tokens,
      spent: {},
      declined: { "dar-error": name },
      refused: { "dar-error": name },
    };
    for (const each of [page, noScript]) {
      await scene.show(each);
      expect(await wayBack(each), name).toEqual({ ...(own[name] ?? { "dar-error": "cancelled" }), "dar-state": "s" });
    }
    headings.add(await heading(page).innerText());
  }
  expect(headings.size).toBe(Object.keys(endingScenes).length);
  await noScript.close();
});

test("the code's page follows its mail, and requests that run out or bounce lead back too", async ({
  page,
  browser,
}) => {
  const texts: string[] = [];
  let refusal: { responseCode: number; message: string } | undefined;
  const relay = await startInbox(0, {
    async onData(stream, _, done) {
      texts.push((await simpleParser(stream)).text ?? "");
      // Slow enough that the page is drawn before the mail's fate is known.
      await sleep(500);
      done(refusal && Object.assign(new Error(), refusal));
    },
  });
  const troubled = await startService({ SMTP_URL: `smtp://127.0.0.1:${relay.port}`, PASSKEY_TTL_SECONDS: "4" });
  const { asker, owner } = troubled;
  const back = { ...troubled.back, state: "s" };
  const start = async () => asker.start(await owner.addRecord(), "passkey-register", back);
  try {
    const slow = await start();
    await page.goto((await start()).url);
    refusal = { responseCode: 451, message: "4.3.0 Try later" };
    await button(page, "Email me a code").click();
    await expect(page.getByRole("status")).toContainText("has not been sent yet");
    refusal = undefined;
    await expect(page.getByRole("status")).toContainText("We sent a code");
    refusal = { responseCode: 550, message: "5.1.1 No such mailbox" };
    await button(page, "Email me a code").click();
    await expect(page.getByRole("status")).toContainText("could not deliver");

    const body = { mpxn: (await owner.addRecord()).mpxn, method: "magic-link", ...back };
    const { response } = await asker.ok("POST", "/v1/identity-records/reidentify", body);
    await until("the bounce", async () => (await asker.ok("GET", response.resource)).reason === "undeliverable");
    await until("the timeout", async () => (await asker.status(slow.tokenRef)).reason === "timed-out");
    const noScript = await browser.newPage({ javaScriptEnabled: false });
    for (const [url, words] of [
      [/http\S+token=\w+/.exec(texts.join())?.[0] ?? "", "Our email did not reach you"],
      [slow.url, "This request has expired"],
    ]) {
      for (const each of [page, noScript]) {
        await each.goto(url);
        await expect(heading(each)).toHaveText(words);
        await each.getByRole("link", { name: `Go to ${COMPANY}` }).click();
        expect(await returned(each)).toEqual({ "dar-error": "cancelled", "dar-state": "s" });
      }
    }
    await noScript.close();
  } finally {
    await troubled.stop();
    await relay.stop();
  }
});
