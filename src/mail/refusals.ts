/** An address that this relay cannot be given at all. */
export class UnsendableAddress extends Error {}

/** Whose fault a refusal is. Anything else, such as a 4xx or a lost connection, is only a delay. */
export type Fault = "recipient" | "sender";

// Enhanced status codes (RFC 3463, and IANA's registry): no such mailbox or domain, disabled, full, or not ASCII.
const OF_THE_MAILBOX = /^5\.(1\.([1-6]|10)|2\.[12]|6\.7|7\.1[78])$/;
// The sender's address, its quota, the relay's own system, our commands, and policy: "relaying denied", "log in first".
const OF_THE_SENDER = /^5\.(1\.[78]|4\.5|3\.[1-5]|5\.[12]|7\.\d+)$/;
// The same in words, for relays that give no such code, as Exim and qmail do not.
const SAYS_THE_SENDER =
  /\b(relay(ing)? (access |is )?(denied|not|prohibited)|(not|unable)[a-z ]* relay\b(?! recipient)|rcpthosts|auth(enticat\w+)?\b|sender)/i;
const REFUSES_A_RECIPIENT = [501, 511, 521, 550, 551, 552, 553, 554, 555, 556];

/** A relay may refuse the sender at any step, so the step alone blames the recipient only when it was theirs. */
export function faultOf(error: unknown): Fault | undefined {
  if (error instanceof UnsendableAddress) return "recipient";
  const { responseCode = 0, command, response = "" } = error as SmtpError;
  if (responseCode < 500) return undefined;
  const status = /^\d{3}[ -]#?(5\.\d{1,3}\.\d{1,3})\b/.exec(response)?.[1] ?? "";
  if (command !== "RCPT TO" && command !== "DATA") return "sender";
  if (OF_THE_MAILBOX.test(status)) return "recipient";
  if (command === "DATA" || !REFUSES_A_RECIPIENT.includes(responseCode)) return "sender";
  // An address or a link to the relay's help may hold any word.
  const words = response.replace(/\S*(@|:\/\/)\S*/g, "");
  return OF_THE_SENDER.test(status) || SAYS_THE_SENDER.test(words) ? "sender" : "recipient";
}

export type SmtpError = { responseCode?: number; command?: string; response?: string };
