import { z } from "zod";
import { standings } from "../../identity/standing.ts";
import { methods } from "../../reidentification/states.ts";
import { address } from "./address.ts";
import {
  checkedLater,
  date,
  email,
  errorItem,
  id,
  line,
  mpxn,
  nextCursor,
  optionalText,
  paging,
  plainDate,
  rule,
  text,
  time,
  utcTime,
} from "./fields.ts";
import { passkeyRedirect, uncheckedUrl, urlWhen } from "./reidentification.ts";

const anyJson = z.unknown().optional().meta({ description: "Any JSON. Stored encrypted." });

const verification = z
  .object({
    method: text(100),
    "verified-at": time,
    outcome: z.enum(["verified", "failed", "partial"]),
    reference: optionalText(500),
    submitted: anyJson,
    "verified-against": anyJson,
    detail: anyJson,
  })
  .meta({ id: "Verification", description: "How you checked that this person lives there." });

const expressedBy = z.enum(["data-subject", "authorised-representative"]);

const customerReference = line(255).nullish().meta({ description: "Your own id for this customer. Stored encrypted." });

export const importId = line(100).meta({
  description: "A name of your choice for one import, by which it can be undone.",
});

export const recordFields = z.object({
  "pii-principal": z.object({ mpxn, "move-in-date": date, address: address.nullish() }),
  "expressed-by": expressedBy,
  "principal-verification": verification.nullish(),
  email: email.nullish(),
  "customer-reference": customerReference,
});

const enrols = (value: Record<string, unknown>): boolean => value["initiate-passkey-registration"] === true;

export const newRecord = recordFields
  .extend({
    "initiate-passkey-registration": z.boolean().nullish(),
    "passkey-return-url": uncheckedUrl("With `initiate-passkey-registration`: one of your registered return URLs."),
  })
  .check(
    urlWhen("passkey-return-url", enrols),
    rule(
      ["passkey-return-url"],
      "is required with initiate-passkey-registration. Add one of your registered return URLs",
      (value) => !enrols(value) || value["passkey-return-url"] != null,
    ),
  );

export const recordChange = z
  .object({
    email: email.nullish(),
    address: address.nullish(),
    "move-in-date": date.optional().meta({ description: "It can be corrected, but not removed." }),
    "move-out-date": date.nullish(),
    "principal-verification": verification.nullish(),
    "customer-reference": customerReference,
  })
  .meta({ description: "A key that is left out keeps its value. Here, null removes it." });

export const MOST_IN_A_BATCH = 100;

export const recordBatch = z.object({
  "identity-records": z.array(checkedLater(recordFields)).max(MOST_IN_A_BATCH).meta({
    description: "Each as for `POST /v1/identity-records`, without passkey registration. A bad one is refused alone.",
  }),
  "import-id": importId.nullish(),
  "dry-run": z.boolean().nullish().meta({ description: "Give the results without creating anything." }),
});

/** A plus tag that was not escaped arrives as a space, which no address can hold. */
const queriedEmail = z
  .string()
  .overwrite((value) => value.trim().replaceAll(" ", "+"))
  .pipe(email);

export const recordQuery = z
  .object({ mpxn: mpxn.optional(), email: queriedEmail.optional(), ...paging })
  .check(
    rule(
      ["mpxn"],
      "or email is required. Add one of them to the query",
      (value) => "mpxn" in value || "email" in value,
    ),
  );

export const meterQuery = z.object({ mpxn });

export const erasureQuery = z.object({
  reason: z
    .enum(["created-in-error"])
    .optional()
    .meta({ description: "The record counts as never made, so it displaces nobody." }),
});

export const identityRecord = z
  .object({
    ir: id("ir"),
    "created-at": utcTime,
    "pii-principal": z
      .object({
        mpxn: z.string(),
        "move-in-date": plainDate,
        "move-out-date": plainDate.optional(),
        address: address.optional(),
      })
      .nullable()
      .meta({ description: "Null once erased." }),
    "expressed-by": expressedBy,
    "principal-verification": verification.nullable(),
    standing: z.enum(standings).meta({ description: "Its place among all the records at its meter, by their dates." }),
    "customer-reference": z.string().nullable(),
    "has-email": z.boolean(),
    "email-status": z
      .enum(["undeliverable"])
      .nullable()
      .meta({ description: "Set once the relay has refused this address." }),
    credentials: z.array(
      z.object({ "credential-id": id("cred"), "registered-at": utcTime, transports: z.array(z.string()) }),
    ),
    "anonymised-at": utcTime.nullable(),
  })
  .meta({ id: "IdentityRecord" });

export const createdReply = z.object({ ir: id("ir"), "passkey-registration-redirect": passkeyRedirect.nullable() });
export const recordReply = z.object({ "identity-record": identityRecord });
export const recordsReply = z.object({ "identity-records": z.array(identityRecord), ...nextCursor });
export const erasedReply = z.object({ ir: id("ir"), "anonymised-at": utcTime });
export const existsReply = z.object({
  mpxn: z.string(),
  exists: z.boolean(),
  "available-methods": z.array(z.enum(methods)),
});

export const batchReply = z.object({
  results: z.array(
    z.object({
      result: z.enum(["created", "exists", "refused"]),
      ir: id("ir").nullable(),
      displaces: z.boolean().meta({ description: "True if it displaces another company's record." }),
      errors: z.array(errorItem).optional(),
    }),
  ),
});
