import { expect, test } from "vitest";
import { openWorld } from "../support/world.ts";

let refusing: { at: string; code: number } | undefined;
const answerAt = (at: string) => (_address, _session, done) =>
  done(
    refusing?.at === at
      ? Object.assign(new Error(refusing.code === 550 ? "Unknown user <someone@example.com>" : "Try later"), {
          responseCode: refusing.code,
        })
      : undefined,
  );
const world = await openWorld({}, { smtp: { onMailFrom: answerAt("sender"), onRcptTo: answerAt("recipient") } });
const owner = await world.addDataUser();

async function startWhileRefusing(at: string, code: number) {
  refusing = { at, code };
  const record = await owner.addRecord();
  const reply = await owner.ok("POST", "/v1/identity-records/reidentify", { mpxn: record.mpxn, method: "magic-link" });
  const failedOnce = () =>
    expect.poll(() => world.ctx().db.models.job.count({ where: { ir: record.ir, attempts: { gt: 0 } } })).toBe(1);
  return { record, failedOnce, status: () => owner.status(reply["magic-link"]["token-ref"]) };
}

test.each([
  ["recipient", 451],
  ["sender", 550],
])("a refused %s with %i is retried", async (at, code) => {
  const { record, failedOnce, status } = await startWhileRefusing(at, code);
  await failedOnce();
  expect(await status()).toMatchObject({ status: "pending", "email-delivery": "queued" });
  refusing = undefined;
  world.advance(20);
  await world.mailTo(record.email);
  await expect.poll(status).toMatchObject({ status: "pending", "email-delivery": "sent" });
});

test("a 5xx to the recipient makes it undeliverable, and the relay's words reach the log without the address", async () => {
  const { status } = await startWhileRefusing("recipient", 550);
  await expect.poll(status).toMatchObject({ status: "expired", reason: "undeliverable", "email-delivery": "failed" });
  expect(world.logLines.join("")).toContain("Unknown user <[address]>");
  expect(world.logLines.join("")).not.toContain("@example.com");
});

test("mail is given up when its link expires", async () => {
  const { failedOnce, status } = await startWhileRefusing("recipient", 451);
  await failedOnce();
  world.advance(900);
  await expect.poll(status).toMatchObject({ reason: "timed-out", "email-delivery": "failed" });
});

test("erasing a record takes its queued mail", async () => {
  const { record, failedOnce, status } = await startWhileRefusing("recipient", 451);
  await failedOnce();
  await owner.ok("DELETE", `/v1/identity-records/${record.ir}`);
  expect(await world.ctx().db.models.job.count({ where: { ir: record.ir } })).toBe(0);
  expect(await status()).toMatchObject({ reason: "record-ended", "email-delivery": "failed" });
});

test("a code that cannot be delivered leaves the page open, to say so", async () => {
  refusing = { at: "recipient", code: 550 };
  const browser = world.visit((await owner.start(await owner.addRecord(), "passkey-register")).url);
  await browser.press("send-code");
  await expect.poll(browser.view).toMatchObject({ step: "prove-code", delivery: "failed" });
});
