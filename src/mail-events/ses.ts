// Amazon SES's notifications and published events, in SNS's envelope or without it. The token is what says that they are
// genuine: checking SNS's signature would mean fetching a URL that the event names.

import { z } from "zod";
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

/** SNS sends nothing more until someone has opened `url`. */
export type Subscription = { topic: string; url: string };

const envelope = z.discriminatedUnion("Type", [
  z.object({ Type: z.literal("Notification"), Message: z.string() }),
  z.object({
    Type: z.literal("SubscriptionConfirmation"),
    TopicArn: z.string().max(400),
    SubscribeURL: z.url({ protocol: /^https?$/ }).max(2000),
  }),
  z.object({ Type: z.literal("UnsubscribeConfirmation") }),
]);

const typed = z.union([
  z.object({ notificationType: z.string() }).transform(({ notificationType }) => notificationType),
  z.object({ eventType: z.string() }).transform(({ eventType }) => eventType),
]);

const recipients = z.array(z.object({ emailAddress: z.string(), status: z.string().nullish() })).max(MOST_RECIPIENTS);

/** `messageId` is SES's own, which it gave in its answer when it took the mail. Our headers are there only if asked for. */
const mail = z.object({
  messageId: z.string(),
  headers: z.array(z.object({ name: z.string(), value: z.string() })).nullish(),
  commonHeaders: z.object({ messageId: z.string().nullish() }).nullish(),
});

const bounce = z.object({ mail, bounce: z.object({ bounceType: z.string(), bouncedRecipients: recipients }) });
const complaint = z.object({
  mail,
  complaint: z.object({
    complainedRecipients: recipients,
    complaintFeedbackType: z.string().nullish(),
    complaintSubType: z.string().nullish(),
  }),
});

/** What SES says, in plain words, when a topic is first given to a configuration set. */
const GREETING = "Successfully validated SNS topic";

function jsonIn(text: string, fault: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw malformed(fault);
  }
}

function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const field = error.issues[0]?.path.join(".") || "notificationType";
  throw malformed(`This is not a notification from Amazon SES or SNS: ${field} is missing or wrong.`);
}

function reportOf({ messageId, headers, commonHeaders }: z.output<typeof mail>, findings: Finding[]): Report {
  const ours = (headers ?? []).filter(({ name }) => isIdHeader(name)).map(({ value }) => value);
  return { ids: idsIn([messageId, commonHeaders?.messageId ?? "", ...ours]), findings };
}

function readNotification(value: unknown): Report {
  const type = checked(typed, value);
  if (type === "Bounce") {
    const event = checked(bounce, value);
    // SES calls an out-of-office reply a transient bounce.
    if (event.bounce.bounceType !== "Permanent") return NOTHING;
    const findings = event.bounce.bouncedRecipients.map(
      ({ emailAddress, status }): Finding => ({
        kind: "bounced",
        addresses: addressesIn([emailAddress]),
        status: statusIn(status ?? undefined),
      }),
    );
    return reportOf(event.mail, findings);
  }
  if (type !== "Complaint") return NOTHING;
  const event = checked(complaint, value);
  if (!isComplaint(event.complaint.complaintFeedbackType ?? undefined)) return NOTHING;
  const addresses = addressesIn(event.complaint.complainedRecipients.map(({ emailAddress }) => emailAddress));
  // SES kept this mail back because of an earlier complaint, which may have been about another company's.
  const kind = event.complaint.complaintSubType?.endsWith("SuppressionList") ? "returned" : "complained";
  return reportOf(event.mail, [{ kind, addresses, status: null }]);
}

export function readSes(bytes: Buffer): Report | Subscription {
  const value = jsonIn(bytes.toString(), "The body is not JSON. Send a raw mail with Content-Type: message/rfc822.");
  if (typeof value !== "object" || value === null || !("Type" in value)) return readNotification(value);
  const sent = checked(envelope, value);
  if (sent.Type === "SubscriptionConfirmation") return { topic: sent.TopicArn, url: sent.SubscribeURL };
  if (sent.Type !== "Notification" || sent.Message.startsWith(GREETING)) return NOTHING;
  return readNotification(
    jsonIn(sent.Message, "The notification's Message is not JSON, so it is not from Amazon SES."),
  );
}
