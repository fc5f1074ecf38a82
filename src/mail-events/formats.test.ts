import fc from "fast-check";
import { expect, test } from "vitest";
import { bounceOf, complaintOf, sesBounceOf, sesComplaintOf, throughSns } from "../../test/support/mail-events.ts";
import { NOTHING } from "./event.ts";
import { readRaw } from "./raw.ts";
import { readSes } from "./ses.ts";

const id = "job_0123456789abcdef01234567";
const mail = { to: "sample@example.com", messageId: `<${id}@service.example>`, sesId: id };
const raw = (text: string) => readRaw(Buffer.from(text));
const ses = async (text: string) => readSes(Buffer.from(text));
const bounce = bounceOf(mail);

test.each([
  ["as it is", bounce],
  ["with the whole mail returned", bounceOf(mail, { returned: "message/rfc822" })],
  ["shown inline", bounceOf(mail, { returned: "message/rfc822\nContent-Disposition: inline" })],
  [
    "from a pipe, with an mbox line and bare line feeds",
    `From MAILER-DAEMON  Thu Jan  1 00:00:00 2026\n${bounce.replaceAll("\r", "")}`,
  ],
  [
    "in other cases, folded, with comments",
    bounceOf({ ...mail, to: "\n <sample@example.com>" }, { action: "FAILED (gone)", status: "5.1.1 (no user)" }),
  ],
  [
    "where the relay has replaced the Message-ID",
    bounceOf({ ...mail, messageId: `<1@relay.example>\nX-Consent-Mail: ${id}` }),
  ],
])("a bounce is read %s", async (_, text) => {
  expect(await raw(text)).toEqual({
    ids: [id],
    findings: [{ kind: "bounced", addresses: [mail.to], status: "5.1.1" }],
  });
});

test("an address that is not ASCII is read from its escapes", async () => {
  const text = bounceOf({ ...mail, to: "si\\x{E2}n@example.com" }).replace("rfc822; ", "utf-8; ");
  expect((await raw(text)).findings[0].addresses).toEqual(["siân@example.com"]);
});

test.each([
  ["5.0.0", "bounced"],
  ["5.2.1", "bounced"],
  ["5.4.4", "bounced"],
  ["4.4.7", "returned"],
  ["5.4.7", "returned"],
  ["5.4.316", "returned"],
  ["5.1.8", "returned"],
  ["5.7.1", "returned"],
  ["5.7.26", "returned"],
])("a failure with %s is %s", async (status, kind) => {
  expect((await raw(bounceOf(mail, { status }))).findings[0].kind).toBe(kind);
});

// Exim's Status is always 5.0.0, and so is Postfix's when the answer had no code.
test.each([
  ["5.0.0", "550-5.1.1 No such account here. Check what you are sending\n 550 5.1.1 to", "bounced"],
  ["5.0.0", "550 5.5.0 Requested action not taken: mailbox unavailable", "bounced"],
  ["5.0.0", "554 delivery error: this user has no account", "bounced"],
  ["5.4.1", "550 5.4.1 Recipient address rejected: Access denied", "bounced"],
  ["5.1.10", "550 5.1.10 RESOLVER.ADR.RecipientNotFound", "bounced"],
  ["5.2.2", "552 5.2.2 <sender@example.com> is over quota", "bounced"],
  ["5.0.0", "550-5.7.26 This mail fails DMARC\n 550 5.7.26 and is not taken", "returned"],
  ["5.0.0", "452 Try again later", "returned"],
  ["5.0.0", "554 Message blocked as spam", "returned"],
  ["5.0.0", "550 Hourly sending limit reached for this account", "returned"],
  ["5.1.0", "550 5.1.0 <no-reply@service.example> sender rejected", "returned"],
  ["5.2.2", "554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException", "returned"],
])("a failure with %s, after the answer %j, is %s", async (status, diagnostic, kind) => {
  expect((await raw(bounceOf(mail, { status, diagnostic }))).findings[0].kind).toBe(kind);
});

test("a complaint whose reader is blanked out names nobody", async () => {
  expect((await raw(complaintOf({ ...mail, to: "redacted" }))).findings[0].addresses).toBeNull();
});

test("a bounce that someone forwards is not one", async () => {
  const forwarded = `From: sample@example.com\nContent-Type: multipart/mixed; boundary=x\n\n--x\nContent-Type: message/rfc822\nContent-Disposition: inline\n\n${bounce}\n--x--\n`;
  expect(await raw(forwarded)).toEqual(NOTHING);
});

/** The text with pieces cut out, and others put in. */
function damaged(...texts: string[]) {
  const pieces = fc.oneof(
    fc.string({ unit: "binary", maxLength: 8 }),
    fc.constantFrom("\r\n", "\r\n\r\n", "--part", ":", "<", '"', "\\x{110000}", "\0", "null", "[]"),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(30), pieces), { maxLength: 4, minLength: 1 });
  return fc
    .tuple(fc.constantFrom(...texts), edits)
    .map(([whole, list]) =>
      list.reduce(
        (text, [at, cut, put]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
        whole,
      ),
    );
}

test.each([
  ["mail", raw, damaged(bounce, complaintOf(mail))],
  ["notification", ses, damaged(throughSns(sesBounceOf(mail)), JSON.stringify(sesComplaintOf(mail)))],
])("a damaged %s is read or refused, and gives nothing that cannot be stored", async (_, read, texts) => {
  const seen = new Set();
  const survives = async (text: string) => {
    const report = await read(text).catch((error) => void expect(error).toMatchObject({ status: 400 }));
    seen.add(report ? "read" : "refused");
    for (const each of report?.ids ?? []) expect(each).toMatch(/^[\w-]+$/);
    for (const { status } of report?.findings ?? []) expect(status ?? "5.0.0").toMatch(/^[\d.]+$/);
  };
  await fc.assert(fc.asyncProperty(texts, survives), { seed: 1, numRuns: 500 });
  expect(seen.size).toBe(2);
});

test("any JSON is read or refused", async () => {
  const keys = fc.constantFrom("Type", "Message", "notificationType", "eventType", "mail", "bounce", "complaint");
  const values = fc.oneof(
    fc.jsonValue(),
    fc.constantFrom("Notification", "Bounce", "Complaint", "SubscriptionConfirmation"),
  );
  const survives = (value: unknown) => ses(JSON.stringify(value)).then(Boolean, (error) => error.status === 400);
  await fc.assert(fc.asyncProperty(fc.oneof(values, fc.dictionary(keys, values)), survives), { seed: 1, numRuns: 500 });
});
