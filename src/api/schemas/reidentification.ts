import { z } from "zod";
import { DAY } from "../../platform/clock.ts";
import { methodTable } from "../../reidentification/methods.ts";
import { factors, methods, reasons, statuses } from "../../reidentification/states.ts";
import { accessKeys, consentFields, consentRules, occupancy } from "./consent.ts";
import { anyUrl, email, fieldsOf, id, line, mpxn, nextCursor, paging, parsed, rule, time, utcTime } from "./fields.ts";
import { given } from "./terms.ts";

const LONGEST_WAIT_SECONDS = 25;

/** A URL cannot name a path segment that is only dots. */
const campaign = line(100).refine((value) => !/^\.\.?$/.test(value), "cannot be only dots. Give it a name");

/** A URL field that is ignored, whatever it holds, unless `applies`. */
export function urlWhen(field: string, applies: (value: Record<string, unknown>) => boolean) {
  return rule(
    [field],
    "must be an absolute URL, like https://app.example/done",
    (value) => !applies(value) || value[field] == null || anyUrl.safeParse(value[field]).success,
  );
}

export const uncheckedUrl = (description: string) =>
  z
    .unknown()
    .optional()
    .meta({ type: ["string", "null"], description }) as z.ZodOptional<z.ZodType<string | null, string | null>>;

const fields = {
  method: z.enum(methods),
  "redirect-url": uncheckedUrl("For `magic-link`: one of your registered return URLs. Ignored for other methods."),
  "passkey-return-url": uncheckedUrl(
    "For the passkey methods: one of your registered return URLs. Ignored for `magic-link`.",
  ),
  state: z
    .string()
    .max(512)
    .refine((value) => value.isWellFormed(), "holds broken Unicode. Send whole characters")
    .nullish()
    .meta({ description: "Yours. It comes back as `dar-state`, and in the status and webhooks." }),
  language: z.enum(["en", "cy"]).nullish().meta({ description: "For the mail and the pages." }),
  "expires-in": z
    .int()
    .min(60)
    .max(7 * DAY)
    .nullish()
    .meta({
      description:
        "For `magic-link`: the link's life in seconds. Over 86400 needs `campaign`, with which it is 7 days unless given.",
    }),
  "number-matching": z
    .boolean()
    .nullish()
    .meta({ description: "For `magic-link`: the customer must type the reply's `match-code`." }),
  "email-fallback": z.boolean().nullish().meta({ description: "For `passkey-assert`: also offer a mailed code." }),
  campaign: campaign.nullish().meta({
    description:
      "Your label for a run of requests. Any answer to one ends your others in that campaign that ask the same of that person. Its mail is not sent to an address that has bounced or unsubscribed.",
  }),
  ...consentFields,
};

const rules = [
  ...(["redirect-url", "passkey-return-url"] as const).map((field) =>
    urlWhen(field, (body) =>
      methods.some((name) => name === body.method && methodTable[name].returnUrlField === field),
    ),
  ),
  rule(["expires-in"], `must be at most ${DAY} outside a campaign. Shorten it, or add campaign`, (body) => {
    const seconds = body["expires-in"];
    return body.campaign != null || typeof seconds !== "number" || seconds <= DAY || seconds > 7 * DAY;
  }),
  ...consentRules,
];

const expectedEmail = email.nullish().meta({
  description:
    "The address of the customer whom you are dealing with. Only that person may answer. If they are not current, it is the same 404 as an unknown meter. With no `mpxn`, the link goes to this address, whether or not we know it.",
});

const meterOrNone = mpxn.nullish().meta({
  description:
    "A `magic-link` with `expected-email` and `access-record` may leave it out. The customer then chooses among their homes, and you learn the meters when they agree.",
});

const withNoMeter = [
  rule(
    ["mpxn"],
    "is required. Only a magic-link with expected-email and access-record can do without it",
    (body) =>
      body.mpxn != null ||
      (body.method === "magic-link" && body["expected-email"] != null && body["access-record"] != null),
  ),
  ...["also-mpxns", "renews"].map((field) =>
    rule([field], "only works with mpxn. Add the meter, or leave this out", (body) => {
      return body.mpxn != null || Object.keys(fieldsOf(body[field])).length === 0;
    }),
  ),
];

export const startByMeter = z
  .object({ mpxn: meterOrNone, "expected-email": expectedEmail, ...fields })
  .check(...withNoMeter, ...rules)
  .meta({
    if: { not: given(["mpxn"], "string") },
    // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
    then: {
      allOf: [
        given(["method"], "string", { const: "magic-link" }),
        given(["expected-email"], "string"),
        given(["access-record"], "object"),
      ],
    },
  });
export const startForOwner = z.object(fields).check(...rules);

export const statusQuery = z.object({
  wait: parsed(
    (value) => (/^\d+$/.test(value) && Number(value) <= LONGEST_WAIT_SECONDS ? Number(value) : undefined),
    `must be a whole number of seconds from 0 to ${LONGEST_WAIT_SECONDS}`,
  )
    .meta({
      type: "integer",
      minimum: 0,
      maximum: LONGEST_WAIT_SECONDS,
      description: "Holds a pending status for up to this many seconds.",
    })
    .optional(),
});

export const listQuery = z.object({
  campaign: campaign.optional(),
  status: z.enum(statuses).optional(),
  reason: z.enum(reasons).optional(),
  mpxn: mpxn.optional(),
  "created-from": time.meta({ description: "Those started at this time or later." }).optional(),
  ...paging,
});

export const passkeyRedirect = z
  .object({
    "redirect-url": z.string().meta({ description: "Send the customer's browser here." }),
    "token-ref": id("mlr"),
    "expires-at": utcTime,
    "return-url": z.string().nullable(),
  })
  .meta({ id: "PasskeyRedirect" });

export const startReply = z.object({
  method: z.enum(methods),
  "magic-link": z
    .object({
      "dispatched-to": z.string().meta({ description: "The address, masked." }),
      "expires-at": utcTime,
      "token-ref": id("mlr"),
      "redirect-url": z.string().nullable(),
      "match-code": z
        .string()
        .optional()
        .meta({ description: "With `number-matching`: two digits to tell the customer." }),
    })
    .nullable(),
  passkey: passkeyRedirect.nullable(),
});

export const evidence = z
  .object({
    factor: z.enum(factors),
    "record-verification": z.enum(["verified", "partial", "none"]),
    "own-record": z.boolean().meta({ description: "True if the initiator owns the record that was proved." }),
  })
  .meta({ id: "Evidence" });

const summary = z.object({
  "token-ref": id("mlr"),
  method: z.enum(methods),
  status: z.enum(statuses),
  "confirmed-at": utcTime.nullable(),
  mpxn: z.string().nullable().meta({
    description:
      "For a start with no meter: null until they agree, then the first that they chose, electricity before gas.",
  }),
  state: z.string().nullable(),
  "expires-at": utcTime,
  reason: z.enum(reasons).nullable().meta({ description: "Why it expired." }),
  evidence: evidence.nullable(),
  "email-delivery": z.enum(["queued", "sent", "failed"]).nullable(),
  unsubscribed: z
    .boolean()
    .meta({ description: "True if it is `undeliverable` because the customer has stopped your campaign mail." }),
  "spent-on": id("ak").nullable(),
  "created-at": utcTime,
  campaign: z.string().nullable(),
  subject: id("sub")
    .nullable()
    .meta({ description: "Once confirmed: your id for this person, the same across meters and methods." }),
  occupancy: occupancy.nullable(),
  "settles-by": utcTime.nullable().meta({
    description:
      "If `occupancy` is `unsettled`, here or in `access-keys`: when the last wait ends, should nobody answer or object.",
  }),
  "home-proof": z
    .object({ method: z.literal("letter"), "proved-at": utcTime })
    .nullable()
    .meta({ description: "Once confirmed: set if they had entered a code that was posted to this meter's home." }),
  "access-keys": accessKeys,
});

export const statusReply = summary.extend({
  receipt: z
    .string()
    .nullable()
    .meta({ description: "Once confirmed: an ES256 JWT. The keys are at /.well-known/jwks.json." }),
});

export const listReply = z.object({ reidentifications: z.array(summary), ...nextCursor });

export const campaignReply = z.object({
  "mail-held": z.boolean().meta({
    description: "True while all your campaign mail waits for the operator, because too much of it has bounced.",
  }),
  campaign: z.object({
    started: z.int(),
    pending: z.int(),
    confirmed: z.int(),
    expired: z.int(),
    reasons: z
      .partialRecord(z.enum(reasons), z.int())
      .meta({ description: "`expired`, by reason. A reason that nobody had is left out." }),
  }),
});
