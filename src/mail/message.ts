import { domainToASCII } from "node:url";
import { encodeWord, foldLines, quoteString } from "nodemailer/lib/mime-funcs";
import { encode, wrap } from "nodemailer/lib/qp";
import type { Settings } from "../platform/settings.ts";
import { asHtml, asText } from "./layout.ts";
import type { Mail } from "./queue.ts";

// Quoted-printable never writes "=_", so no text can hold this boundary.
const BOUNDARY = "=_consent-id";

/** Printable ASCII that no mail client would take for an encoded word. */
function isPlain(text: string): boolean {
  return /^[ -~]*$/.test(text) && !text.includes("=?");
}

function part(type: string, content: string): string {
  const headers = `Content-Type: ${type}; charset=utf-8\r\nContent-Transfer-Encoding: quoted-printable`;
  return `--${BOUNDARY}\r\n${headers}\r\n\r\n${wrap(encode(content.replace(/\r?\n/g, "\r\n")), 76)}\r\n`;
}

/**
 * Every mail has this one shape, so it is put together here from nodemailer's encoders. Its general composer builds a
 * chain of streams for each message, which was the largest single cost of a start.
 */
export function composeMessage(id: string, { to, letter }: Mail, settings: Settings): Buffer {
  const { name, address } = settings.mailFrom;
  const headers = [
    `From: ${name && `${isPlain(name) ? quoteString(name) : encodeWord(name, "Q", 52)} `}<${address}>`,
    `To: ${to.replace(/[^@]+$/, (domain) => domainToASCII(domain) || domain)}`,
    `Subject: ${isPlain(letter.subject) ? letter.subject : encodeWord(letter.subject, "Q", 52)}`,
    `Date: ${new Date().toUTCString().replace("GMT", "+0000")}`,
    // The same on every attempt, so that a mailbox can drop the second copy after a crash.
    `Message-ID: <${id}@${address.split("@")[1]}>`,
    "Auto-Submitted: auto-generated",
    `Content-Language: ${letter.language}`,
    "MIME-Version: 1.0",
    `Content-Type: multipart/alternative; boundary="${BOUNDARY}"`,
  ];
  const body = part("text/plain", asText(letter, settings)) + part("text/html", asHtml(letter, settings));
  return Buffer.from(
    `${headers.map((header) => foldLines(header, 76)).join("\r\n")}\r\n\r\n${body}--${BOUNDARY}--\r\n`,
  );
}
