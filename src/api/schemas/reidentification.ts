import { z } from "zod";
import { factors, methods, reasons, statuses } from "../../reidentification/states.ts";
import { anyUrl, id, mpxn, rule, utcTime } from "./fields.ts";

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
    .max(86_400)
    .nullish()
    .meta({ description: "For `magic-link`: the link's life in seconds." }),
  "number-matching": z
    .boolean()
    .nullish()
    .meta({ description: "For `magic-link`: the customer must type the reply's `match-code`." }),
  "email-fallback": z.boolean().nullish().meta({ description: "For `passkey-assert`: also offer a mailed code." }),
};

const rules = [
  urlWhen("redirect-url", ({ method }) => method === "magic-link"),
  urlWhen("passkey-return-url", ({ method }) => method === "passkey-assert" || method === "passkey-register"),
];

export const startByMeter = z.object({ mpxn, ...fields }).check(...rules);
export const startForOwner = z.object(fields).check(...rules);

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

export const statusReply = z.object({
  "token-ref": id("mlr"),
  method: z.enum(methods),
  status: z.enum(statuses),
  "confirmed-at": utcTime.nullable(),
  mpxn: z.string(),
  state: z.string().nullable(),
  "expires-at": utcTime,
  reason: z.enum(reasons).nullable().meta({ description: "Why it expired." }),
  evidence: evidence.nullable(),
  "email-delivery": z.enum(["queued", "sent", "failed"]).nullable(),
  "spent-on": id("ak").nullable(),
  receipt: z
    .string()
    .nullable()
    .meta({ description: "Once confirmed: an ES256 JWT. The keys are at /.well-known/jwks.json." }),
});
