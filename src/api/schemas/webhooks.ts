import { z } from "zod";
import { methods } from "../../reidentification/states.ts";
import {
  defaultEventTypes,
  type EventType,
  eventTypes,
  type Payloads,
  withdrawalReasons,
} from "../../webhooks/event-types.ts";
import { accessKeys, occupancy } from "./consent.ts";
import { anyUrl, email, id, nextCursor, plainDate, utcTime } from "./fields.ts";

const eventType = z.enum(eventTypes);
const callbackUrl = anyUrl.meta({ description: "https, on the public internet." });
const wantedTypes = z.array(eventType).min(1).max(20);

const optionalFields = {
  "alert-email": email.nullish().meta({ description: "Told when an event has failed its last retry." }),
  "notify-days-before": z
    .int()
    .min(1)
    .max(90)
    .nullish()
    .meta({ description: "For `consent.expiring`. The default is 30." }),
};

export const newWebhook = z.object({
  "callback-url": callbackUrl,
  "event-types": wantedTypes.nullish().meta({ description: `The default is ${defaultEventTypes.join(", ")}.` }),
  ...optionalFields,
});

export const webhookChange = z.object({
  "callback-url": callbackUrl.nullish(),
  "event-types": wantedTypes.nullish(),
  ...optionalFields,
  "rotate-secret": z.boolean().nullish(),
});

export const webhook = z.object({
  wid: id("wid"),
  "callback-url": z.string(),
  "event-types": z.array(eventType),
  "alert-email": z.string().nullable(),
  "notify-days-before": z.int(),
  "created-at": utcTime,
  active: z.boolean().meta({ description: "Always true: a webhook is sent events until you remove it." }),
});

const signingSecret = z.string().meta({ description: "Shown once." });

const created = webhook.extend({ "signing-secret": signingSecret });
const changed = webhook.extend({ "signing-secret": signingSecret.optional() });
const again = { description: "The same fields, where the public interface has them." };

export const webhookCreatedReply = created.extend({ webhook: created.meta(again) });
export const webhookChangedReply = changed.extend({ webhook: changed.meta(again) });
export const webhookTestReply = z.object({ wid: id("wid") });
export const webhooksReply = z.object({ webhooks: z.array(webhook), ...nextCursor });

export const deliveriesReply = z.object({
  deliveries: z.array(
    z.object({
      "event-id": id("evt"),
      "event-type": eventType,
      attempt: z.int(),
      "attempted-at": utcTime,
      outcome: z.enum(["delivered", "failed"]),
      "status-code": z.int().nullable(),
      error: z.string().nullable(),
      "next-attempt-at": utcTime.nullable(),
    }),
  ),
  ...nextCursor,
});

function event<T extends EventType, P extends z.ZodType<Payloads[T]>>(type: T, description: string, payload: P) {
  return z
    .object({ "event-id": id("evt"), "event-type": z.literal(type), "occurred-at": utcTime, wid: id("wid"), payload })
    .meta({ description });
}

const reidentified = z.object({
  "token-ref": id("mlr"),
  mpxn: z.string().nullable().meta({ description: "Null for a start with no meter, unless they agreed." }),
  method: z.enum(methods),
  state: z.string().nullable(),
});
const consent = { ak: id("ak"), mpxn: z.string(), duid: id("duid") };

export const events = [
  event(
    "reidentification.confirmed",
    "The customer proved that it was them.",
    reidentified.extend({ "access-keys": accessKeys }),
  ),
  event("reidentification.declined", 'The customer pressed "This wasn\'t me".', reidentified),
  event(
    "reidentification.expired",
    "A re-identification ended unconfirmed, for any reason but `declined`.",
    reidentified.extend({ reason: z.string().meta({ description: "As in the status." }) }),
  ),
  event(
    "consent.withdrawal",
    "The customer withdrew consent, said that they had moved out, or was erased.",
    z.object({ ...consent, "revoked-at": utcTime, reason: z.enum(withdrawalReasons) }),
  ),
  event(
    "consent.expiring",
    "A consent expires within notify-days-before days.",
    z.object({
      ...consent,
      expiry: utcTime,
      "days-remaining": z.int().meta({ description: "Rounded up." }),
      "controller-reference": z.string().nullable(),
    }),
  ),
  event(
    "tenancy.change",
    "The occupant changes at a meter where you hold active access records.",
    z.object({
      mpxn: z.string(),
      "effective-date": plainDate,
      "source-reference": z.string(),
      "affected-aks": z.array(id("ak")),
    }),
  ),
  event(
    "occupancy.changed",
    "How sure we are that the customer of an active consent lives at its meter has changed.",
    z.object({
      mpxn: z.string(),
      occupancy: occupancy
        .nullable()
        .meta({ description: "As the check gives it: null if nobody ever confirmed and the record is current." }),
      "affected-aks": z.array(id("ak")),
    }),
  ),
  event("webhook.test", "You asked for a test. It is sent whatever the webhook's event-types.", z.object({})),
] as const;
