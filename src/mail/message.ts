import type { SendMailOptions } from "nodemailer";
import { encodeWord } from "nodemailer/lib/mime-funcs";
import type { Settings } from "../platform/settings.ts";
import { asHtml, asText } from "./layout.ts";
import type { StoredMail } from "./queue.ts";

/** The composer counts a line's length from the last CRLF, and would otherwise break short lines, links among them. */
function withCrlf(text: string): string {
  return text.replace(/\r?\n/g, "\r\n");
}

/** Repeats the Message-ID's unguessable part, for a relay that replaces that header and keeps the others. */
export const ID_HEADER = "X-Consent-Mail";

/** RFC 8058. Left unfolded, since some providers read only a header's first line. */
function oneClick(url: string): SendMailOptions["headers"] {
  return {
    "List-Unsubscribe": { prepared: true, value: `<${url}>` },
    "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
  };
}

/** A queued mail, as nodemailer's composer takes it. */
export function messageFor(id: string, { to, email }: StoredMail, settings: Settings): SendMailOptions {
  return {
    from: settings.mailFrom,
    to: { name: "", address: to },
    // The composer lets what looks like an encoded word through, and a company's name must stay as it was written.
    subject: /=\?|[\r\n]/.test(email.subject) ? encodeWord(email.subject, "Q", 52) : email.subject,
    text: withCrlf(asText(email, settings)),
    html: withCrlf(asHtml(email, settings)),
    // The same on every attempt, so that a mailbox can drop the second copy after a crash.
    messageId: `<${id}@${settings.mailFrom.address.split("@")[1]}>`,
    headers: {
      "Auto-Submitted": "auto-generated",
      "Content-Language": email.language,
      [ID_HEADER]: id,
      ...(email.unsubscribe && oneClick(email.unsubscribe.url)),
    },
    textEncoding: "quoted-printable",
  };
}
