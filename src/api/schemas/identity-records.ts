import { z } from "zod";
import { detailNames } from "../../identity/details.ts";
import { isPaddedMprn } from "../../identity/mpxn.ts";
import { standings } from "../../identity/standing.ts";
import { methods } from "../../reidentification/states.ts";
import { LARGEST_BODY } from "../body.ts";
import { MOST_ROWS } from "../route.ts";
import { address } from "./address.ts";
import {
  checkedLater,
  date,
  email,
  errorItem,
  fieldsOf,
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

const moveOutDate = date.nullish().meta({
  description: "The record ends on this day. It may be at the top level or in `pii-principal`.",
});

/** Those of the two places for it that hold a move-out date, or a null. */
function moveOutDatesIn(value: Record<string, unknown>): unknown[] {
  return [value, fieldsOf(value["pii-principal"])]
    .map((place) => place["move-out-date"])
    .filter((given) => given !== undefined);
}

const oneMoveOutDate = rule(
  ["move-out-date"],
  "differs from the one in pii-principal. Give it once",
  (value) => new Set(moveOutDatesIn(value).filter((given) => given !== null)).size <= 1,
);

const datesInOrder = rule(["move-out-date"], "is before move-in-date. Correct one of them", (value) => {
  const moveIn = fieldsOf(value["pii-principal"])["move-in-date"];
  const isBefore = (moveOut: unknown): boolean =>
    typeof moveOut === "string" && typeof moveIn === "string" && moveOut < moveIn;
  return !moveOutDatesIn(value).some(isBefore);
});

/** A padded MPRN can still be looked up, since earlier releases stored it. */
const newMpxn = mpxn.refine(
  (value) => !isPaddedMprn(value),
  "looks like a gas MPRN padded with zeros to 13 digits, which would be another meter. Leave the zeros out",
);

const principal = z.object({
  mpxn: newMpxn,
  "move-in-date": date,
  "move-out-date": moveOutDate,
  address: address.nullish(),
});

const fields = {
  "pii-principal": principal,
  "expressed-by": expressedBy,
  "principal-verification": verification.nullish(),
  email: email.nullish(),
  "move-out-date": moveOutDate,
  "customer-reference": customerReference,
};

export const recordFields = z.object(fields).check(oneMoveOutDate, datesInOrder);

export const syncRow = z
  .object({
    ...fields,
    "pii-principal": principal.partial({ "move-in-date": true }),
    "expressed-by": expressedBy.optional(),
    "customer-reference": line(255),
  })
  .check(
    oneMoveOutDate,
    datesInOrder,
    // Nothing else bounds it, and a request for many rows may be larger than one for a record.
    rule(
      ["principal-verification"],
      "is over 64 KiB. Send less",
      (value) => Buffer.byteLength(JSON.stringify(value["principal-verification"] ?? "")) <= LARGEST_BODY,
    ),
  );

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
  .looseObject({
    email: email.nullish(),
    address: address.nullish(),
    "move-in-date": date.optional().meta({ description: "It can be corrected, but not removed." }),
    "move-out-date": moveOutDate,
    "pii-principal": z.looseObject({ "move-out-date": moveOutDate }).nullish(),
    "principal-verification": verification.nullish(),
    "customer-reference": customerReference,
  })
  .check(oneMoveOutDate)
  .meta({
    description:
      "A key that is left out keeps its value. Here, null removes it. Any other key is a 400 if nothing else would change.",
  });

export const MOST_IN_A_BATCH = 100;

export const recordBatch = z.object({
  "identity-records": z.array(checkedLater(recordFields)).max(MOST_IN_A_BATCH).meta({
    description: "Each as for `POST /v1/identity-records`, without passkey registration. A bad one is refused alone.",
  }),
  "import-id": importId.nullish(),
  "dry-run": z.boolean().nullish().meta({ description: "Give the results without creating anything." }),
});

export const recordSync = z.object({
  "identity-records": z.array(checkedLater(syncRow)).max(MOST_ROWS).meta({
    description:
      "On a match, a key that is left out keeps its value, and null removes it. A new record needs `move-in-date` and `expressed-by`. A bad row is refused alone.",
  }),
  "import-id": importId.nullish(),
  "dry-run": z.boolean().nullish().meta({ description: "Give the results without changing anything." }),
});

/** A plus tag that was not escaped arrives as a space, which no address can hold. */
const queriedEmail = z
  .string()
  .overwrite((value) => value.trim().replaceAll(" ", "+"))
  .pipe(email);

export const recordQuery = z.object({
  mpxn: mpxn.optional(),
  email: queriedEmail.optional(),
  "customer-reference": line(255).optional().meta({ description: "Exactly as you gave it." }),
  ...paging,
});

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
    "email-status": z.enum(["undeliverable"]).nullable().meta({
      description: "Set once mail to this address has bounced, until a link or code that was sent there is used.",
    }),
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

const rowResult = z.object({
  result: z.enum(["created", "exists", "refused"]),
  ir: id("ir").nullable(),
  displaces: z.boolean().nullable().meta({
    description: "True if it displaces another company's record. Null after 10 of your rows in a day at its meter.",
  }),
  errors: z.array(errorItem).optional(),
});

export const batchReply = z.object({ results: z.array(rowResult) });

export const syncReply = z.object({
  results: z.array(
    rowResult.extend({
      result: z.enum(["created", "updated", "handed-over", "unchanged", "refused"]),
      changed: z.array(z.enum(detailNames)).meta({ description: "The fields of a match that changed." }),
    }),
  ),
});
