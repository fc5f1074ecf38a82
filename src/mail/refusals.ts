/** An address that this relay cannot be given at all. */
export class UnsendableAddress extends Error {}

export type SmtpError = { responseCode?: number; command?: string; response?: string; code?: string };

/** Whose fault it is that a mail was not taken. "sender" is also whatever is not clearly the recipient's. */
export type Fault = "recipient" | "sender";

// Enhanced status codes (RFC 3463, and IANA's registry), less their class. No such mailbox or domain, disabled, full,
// or not ASCII.
const OF_THE_MAILBOX = /^(1\.([1-6]|10)|2\.[12]|6\.7|7\.1[78])$/;
// The sender's address, its quota, the relay's own system, our commands, and policy: "relaying denied", "log in first".
const OF_THE_SENDER = /^(1\.[78]|4\.5|3\.\d+|5\.[1-3]|7\.\d+)$/;

const anyOf = (...phrases: string[]): RegExp => new RegExp(`\\b(${phrases.join("|")})`, "i");

// These outweigh any code. Microsoft 365 gives 5.2.2 when it is the sender's own mailbox that is full.
const SAYS_THE_SENDER = anyOf(
  "relay(ing)? (access |is )?(denied|not|prohibited)",
  "(not|unable)[a-z ]* relay\\b(?! recipient)",
  "rcpthosts",
  "auth(enticat\\w+)?\\b",
  "send(er|ing|[ -]?as)",
  "submission",
  "your (account|ip|host|server|domain|mailbox|quota)",
  "throttl",
  "rate[ -]?(limit|exceeded)",
  "hourly|daily|monthly|per (second|minute|hour|day)",
);
// These may stand beside a word such as "recipient", and leave it unclear.
const SAYS_A_POLICY = anyOf(
  "limit",
  "too many",
  "policy",
  "blocked",
  "(black|block)list",
  "spam",
  "verified",
  "denied",
);
const WHO = "(user|mailbox|recipient|address|domain)";
const SAYS_THE_RECIPIENT = anyOf(
  `(no such|unknown|invalid|bad|unroute?able|non-?existent) (\\w+ )?${WHO}`,
  `${WHO}\\b[\\w ]{0,20}\\b(unknown|invalid|not (found|local|known|exist)|(doesn't|no longer) exist)`,
  "(mailbox|recipient|address)\\b[\\w ]{0,20}\\b(rejected|refused|unavailable|disabled|full|busy|not (allowed|available))",
  "(no|full) mailbox",
);
const GREYLISTED = anyOf("gr[ae]y-?list");

/** An answer's enhanced status code, less its class, and its words. An address or a link to help may hold any word. */
function readAnswer(answer: string): { status: string; words: string } {
  const words = answer.slice(0, 1000).split(/\s+/);
  return {
    status: /^\d{3}[ -]#?[45]\.(\d{1,3}\.\d{1,3})\b/.exec(answer)?.[1] ?? "",
    words: words.filter((word) => !/@|:\/\//.test(word)).join(" "),
  };
}

/** Whether the relay had been told whom the mail is for, and stayed on the line. */
export function isAboutOneMail(error: unknown): boolean {
  const { command, responseCode } = error as SmtpError;
  return (command === "RCPT TO" || command === "DATA") && responseCode !== undefined && responseCode !== 421;
}

/** A relay may refuse the sender at any step and with any code, so the recipient is blamed only by name. */
export function faultOf(error: unknown): Fault {
  if (error instanceof UnsendableAddress) return "recipient";
  if (!isAboutOneMail(error)) return "sender";
  const { command, response = "" } = error as SmtpError;
  const { status, words } = readAnswer(response);
  if (SAYS_THE_SENDER.test(words)) return "sender";
  if (OF_THE_MAILBOX.test(status) || (response.startsWith("4") && GREYLISTED.test(words))) return "recipient";
  if (command === "DATA" || OF_THE_SENDER.test(status) || SAYS_A_POLICY.test(words)) return "sender";
  return SAYS_THE_RECIPIENT.test(words) ? "recipient" : "sender";
}

const NO_SUCH_ADDRESS = /^1\.([1-6]|10)$/;
// Our own address, the mail's size or content, a system, time running out (Exchange's are from 4.300), or policy.
const NOT_THE_ADDRESS = /^(1\.[78]|2\.3|3\.\d+|4\.([57]|3\d\d)|6\.(?!7$)\d+|7\.(?!1[78]$)\d+)$/;

/**
 * The same for a mail that came back, where the recipient is to blame unless something says otherwise. `answer` is that
 * of the server which refused it. Its code goes before the report's, which from Exim is always 5.0.0.
 */
export function faultOfBounce(reported: string, answer: string): Fault {
  const { status: given, words } = readAnswer(answer);
  const status = given || reported.slice(2);
  if (reported.startsWith("4") || /^4\d\d\b/.test(answer) || NOT_THE_ADDRESS.test(status)) return "sender";
  if (NO_SUCH_ADDRESS.test(status) || NO_SUCH_ADDRESS.test(reported.slice(2))) return "recipient";
  if (SAYS_THE_SENDER.test(words)) return "sender";
  const isNamed = OF_THE_MAILBOX.test(status) || SAYS_THE_RECIPIENT.test(words);
  return isNamed || !SAYS_A_POLICY.test(words) ? "recipient" : "sender";
}

/** A 5xx, or the like of one. Anything else is a delay. */
export function isPermanent(error: unknown): boolean {
  return error instanceof UnsendableAddress || ((error as SmtpError).responseCode ?? 0) >= 500;
}
