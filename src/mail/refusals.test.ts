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
  ["RCPT TO", "452 4.2.2 Mailbox full", undefined],
])("%s answered with %j is the fault of: %s", (command, response, fault) => {
  expect(faultOf({ command, response, responseCode: Number.parseInt(response, 10) })).toBe(fault);
});

test("a machine with no domain greets the relay as the origin's host", () => {
  const names = ["3f2a9c1b", "app1.central.example"].map((name) =>
    greetingName("https://id.central.example:8443", name),
  );
  expect(names).toEqual(["id.central.example", "app1.central.example"]);
});
