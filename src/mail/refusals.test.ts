import { expect, test } from "vitest";
import { faultOf } from "./refusals.ts";
import { greetingName } from "./relay.ts";

test.each([
  ["DATA", "550 5.7.60 Client does not have permissions to send as this sender", "sender"],
  ["DATA", "550-5.4.5 Daily sending quota exceeded\n550 5.4.5 Try tomorrow", "sender"],
  ["DATA", "554 Message rejected: Email address is not verified", "sender"],
  ["DATA", "554 5.2.0 Send as denied", "sender"],
  ["DATA", "550 Refused, as with 5.1.1", "sender"],
  ["DATA", "550 5.1.1 No such user", "recipient"],
  ["DATA", "552 5.2.2 Mailbox full", "recipient"],
  ["RCPT TO", "550 No such user", "recipient"],
  ["RCPT TO", "550 5.1.10 Recipient not found", "recipient"],
  ["RCPT TO", "550 5.4.1 Recipient address rejected", "recipient"],
  ["RCPT TO", "554 5.7.1 Relay access denied", "sender"],
  ["RCPT TO", "553 5.1.8 Sender address rejected", "sender"],
  ["RCPT TO", "530 Authentication required", "sender"],
  ["RCPT TO", "535 Authentication failed", "sender"],
  ["RCPT TO", "550 5.7.1 Relaying denied", "sender"],
  ["RCPT TO", "525 5.7.13 User account disabled", "sender"],
  ["RCPT TO", "550 relay not permitted", "sender"],
  ["RCPT TO", "550 Unable to relay for a@example.com", "sender"],
  ["RCPT TO", "551 we do not relay", "sender"],
  ["RCPT TO", "553 sorry, that domain isn't in my list of allowed rcpthosts (#5.7.1)", "sender"],
  ["RCPT TO", "550 SMTP AUTH is required for message submission on port 587", "sender"],
  ["RCPT TO", "550 5.1.0 <id@central.example>: Sender address rejected: User unknown", "sender"],
  ["RCPT TO", "550 <sender@auth.example>: No such user, see https://relay.example/sender", "recipient"],
  ["RCPT TO", "550 User not found in relay recipient table", "recipient"],
  ["MAIL FROM", "550 5.1.1 No such user", "sender"],
  ["AUTH PLAIN", "535 5.7.8 Bad credentials", "sender"],
  ["RCPT TO", "550 Hourly sending limit reached for this account", "sender"],
  ["RCPT TO", "550 Recipient limit exceeded", "sender"],
  ["RCPT TO", "550 5.2.1 Daily quota exceeded", "sender"],
  ["RCPT TO", "550 Account suspended", "sender"],
  ["RCPT TO", "550 Administrative prohibition", "sender"],
  ["RCPT TO", "550 Recipient rejected: 192.0.2.1 is blocked", "sender"],
  ["RCPT TO", "554 Transaction failed", "sender"],
  ["RCPT TO", "554 5.7.1 <a@example.com>: Recipient address rejected: You have exceeded a quota", "sender"],
  ["DATA", "554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException", "sender"],
  ["RCPT TO", "550 Requested action not taken: mailbox unavailable", "recipient"],
  ["RCPT TO", "550 Unrouteable address", "recipient"],
  ["RCPT TO", "550 <a@example.com>... User unknown", "recipient"],
  ["RCPT TO", "550 That mailbox does not exist", "recipient"],
  ["RCPT TO", "552 5.2.2 Mailbox is over its quota", "recipient"],
  ["RCPT TO", "452 4.2.2 Mailbox full", "recipient"],
  ["RCPT TO", "450 4.1.2 Domain not found", "recipient"],
  ["RCPT TO", "450 4.7.1 <a@example.com>: Recipient address rejected: Greylisted", "recipient"],
  ["RCPT TO", "450 4.1.8 <id@central.example>: Sender address rejected: Domain not found", "sender"],
  ["RCPT TO", "451 4.3.0 Try later", "sender"],
  ["RCPT TO", "452 4.5.3 Too many recipients", "sender"],
  ["RCPT TO", "421 4.2.1 Mailbox unavailable, closing", "sender"],
  ["DATA", "454 Throttling failure: Maximum sending rate exceeded", "sender"],
])("%s answered with %j is the fault of: %s", (command, response, fault) => {
  expect(faultOf({ command, response, responseCode: Number.parseInt(response, 10) })).toBe(fault);
});

test("a machine with no domain greets the relay as the origin's host", () => {
  const names = ["3f2a9c1b", "app1.central.example"].map((name) =>
    greetingName("https://id.central.example:8443", name),
  );
  expect(names).toEqual(["id.central.example", "app1.central.example"]);
});
