// A raw mail: a delivery status notification (RFC 3464, and 6533 for addresses that are not ASCII), or a feedback
// report (RFC 5965). mailparser finds the parts, and the fields in them are read here.

import { type ParsedMail, simpleParser } from "mailparser";
import { faultOfBounce } from "../mail/refusals.ts";
import {
  addressesIn,
  type Finding,
  idsIn,
  isComplaint,
  isIdHeader,
  MOST_RECIPIENTS,
  malformed,
  NOTHING,
  type Report,
  statusIn,
} from "./event.ts";

const STATUS = /^message\/(global-)?delivery-status$/;
const FEEDBACK = /^message\/feedback-report$/;
const RETURNED = /^(message\/(rfc822|global)(-headers)?|text\/rfc822-headers)$/;

// A mail inside this one stays an attachment, so a bounce that someone forwards or quotes is not taken for one.
const options = {
  keepDeliveryStatus: true,
  ignoreEmbedded: true,
  skipHtmlToText: true,
  skipTextToHtml: true,
  skipImageLinks: true,
};

type Fields = [name: string, value: string][];

/** The groups of header-like fields in a part, which blank lines divide. */
function groupsIn(text: string): Fields[] {
  const groups: Fields[] = [[]];
  for (const line of text.split(/\r?\n/)) {
    const fields = groups.at(-1) as Fields;
    const [last, colon] = [fields.at(-1), line.indexOf(":")];
    if (line.trim() === "") {
      if (last) groups.push([]);
    } else if (last && /^[ \t]/.test(line)) last[1] += line;
    else if (colon > 0) fields.push([line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1)]);
  }
  return groups;
}

function valuesOf(fields: Fields, ...names: string[]): string[] {
  return fields.filter(([name]) => names.includes(name)).map(([, value]) => value.trim());
}

function failuresIn(part: string): Finding[] {
  const recipients = groupsIn(part).filter((fields) => valuesOf(fields, "final-recipient").length > 0);
  if (recipients.length === 0 || recipients.length > MOST_RECIPIENTS)
    throw malformed(`A delivery status must have from 1 to ${MOST_RECIPIENTS} of Final-Recipient.`);
  return recipients.flatMap((fields): Finding[] => {
    const [[action], status] = [valuesOf(fields, "action"), statusIn(valuesOf(fields, "status")[0])];
    if (!action || !status) throw malformed("Each Final-Recipient must have an Action, and a Status such as 5.1.1.");
    if (!/^failed\b/i.test(action) || status.startsWith("2")) return [];
    const addresses = addressesIn(valuesOf(fields, "original-recipient", "final-recipient").slice(0, 2));
    const answer = valuesOf(fields, "diagnostic-code")[0]?.replace(/^[\w-]+\s*;\s*/, "") ?? "";
    return [{ kind: faultOfBounce(status, answer) === "recipient" ? "bounced" : "returned", addresses, status }];
  });
}

function complaintIn(part: string): Finding[] {
  const fields = groupsIn(part).flat();
  const [type] = valuesOf(fields, "feedback-type");
  if (!type) throw malformed("A feedback report must have a Feedback-Type.");
  const named = addressesIn(valuesOf(fields, "original-rcpt-to").slice(0, MOST_RECIPIENTS));
  const addresses = named.length > 0 ? named : null;
  return isComplaint(type) ? [{ kind: "complained", addresses, status: null }] : [];
}

function partOf({ attachments }: ParsedMail, type: RegExp): string | undefined {
  return attachments.find(({ contentType }) => type.test(contentType))?.content.toString();
}

/** From the headers that were sent back. Some reports also reply to the mail, and some do only that. */
function quotedIds(mail: ParsedMail): string[] {
  const [returned = []] = groupsIn(partOf(mail, RETURNED) ?? "");
  const quoted = returned.filter(([name]) => isIdHeader(name)).map(([, value]) => value);
  return idsIn([...quoted, ...[mail.inReplyTo ?? [], mail.references ?? []].flat()]);
}

export async function readRaw(bytes: Buffer): Promise<Report> {
  const mail = await simpleParser(bytes, options).catch(() => undefined);
  if (!mail || !["from", "date", "content-type"].some((name) => mail.headers.has(name)))
    throw malformed("The body is not a mail. Send the whole message, headers first.");
  const [status, feedback] = [partOf(mail, STATUS), partOf(mail, FEEDBACK)];
  if (status !== undefined) return { ids: quotedIds(mail), findings: failuresIn(status) };
  if (feedback !== undefined) return { ids: quotedIds(mail), findings: complaintIn(feedback) };
  const { params } = (mail.headers.get("content-type") ?? {}) as { params?: Record<string, string> };
  if (/^((global-)?delivery-status|feedback-report)$/i.test(params?.["report-type"] ?? ""))
    throw malformed("The mail says that it is a report, and has no part that holds one. It may have been cut short.");
  return NOTHING;
}
