import { expect, test } from "@playwright/test";
import { startService } from "../fixtures.ts";
import { startFirefox } from "./firefox.ts";

test("in Firefox a magic link confirms and comes back, and another is declined", async () => {
  const service = await startService();
  const firefox = await startFirefox().catch((error) => service.stop().then(() => Promise.reject(error)));
  const returned = async () => {
    await expect.poll(() => firefox.read("document.querySelector('h1').textContent")).toBe("Back at the Data User");
    return Object.fromEntries(new URLSearchParams(await firefox.read("location.search")));
  };
  try {
    const record = await service.owner.addRecord();
    const link = await service.asker.start(record, "magic-link", { ...service.back, state: "a b" });
    await firefox.open(link.url);
    expect(await firefox.read("navigator.userAgent")).toContain("Firefox/");
    // Our scripts ran under the Content Security Policy: only they draw this button.
    await expect
      .poll(() => firefox.read("[...document.querySelectorAll('button')].map((each) => each.textContent).join()"))
      .toContain("Confirm and create a passkey");
    await firefox.click("button", "Confirm it's me");
    expect(await returned()).toMatchObject({ "dar-reid-token": link.tokenRef, "dar-state": "a b" });
    expect((await service.asker.status(link.tokenRef)).status).toBe("confirmed");

    const unwanted = await service.asker.start(record, "magic-link", service.back);
    await firefox.open(unwanted.url);
    await firefox.click("button", "This wasn't me");
    expect(await returned()).toEqual({ "dar-error": "declined" });
    expect(firefox.errors).toEqual([]);
  } finally {
    await firefox.stop();
    await service.stop();
  }
});
