import { z } from "zod";
import { dataTypes } from "../../access/terms.ts";
import { date, fieldsOf, id, line, mpxn, nextCursor, paging, reference, rule, utcTime } from "./fields.ts";
import {
  arrangementType,
  consentNeeds,
  eventFields,
  legalBasis,
  metadataFields,
  notice,
  otherBasesRefuse,
  processing,
  state,
  termsFields,
} from "./terms.ts";

function referencesIn(body: Record<string, unknown>): number {
  return [body["reidentification-token"], fieldsOf(body["record-metadata"])["identity-record-ref"]].filter(
    (value) => value != null,
  ).length;
}

export const accessRecordReplacement = z
  .object({
    "record-metadata": z.object({
      ...metadataFields,
      "identity-record-ref": reference.nullish().meta({ description: "Your own `ir`." }),
    }),
    "reidentification-token": reference
      .nullish()
      .meta({ description: "A confirmed token-ref, in place of `identity-record-ref`. It is spent." }),
    processing,
    notice: termsFields.notice,
    "access-event": termsFields["access-event"],
  })
  .check(
    ...consentNeeds,
    ...otherBasesRefuse,
    rule(
      ["reidentification-token"],
      "cannot be given with record-metadata.identity-record-ref. Give only one",
      (body) => referencesIn(body) < 2,
    ),
  );

export const newAccessRecord = accessRecordReplacement.check(
  rule(
    ["reidentification-token"],
    "or record-metadata.identity-record-ref is required. Give one of them",
    (body) => referencesIn(body) > 0,
  ),
);

export const accessQuery = z.object({ state: state.optional(), "legal-basis": legalBasis.optional(), ...paging });

export const tenancyChange = z.object({
  mpxn,
  "effective-date": date,
  "source-reference": line(255).meta({
    description: "Your id for this change. Sending it again has no further effect.",
  }),
});

const publicFields = {
  ak: id("ak"),
  state,
  "revoked-at": utcTime.nullable(),
  "record-metadata": z.object(metadataFields),
  processing,
  notice: notice.nullable(),
  "access-event": z.object({ state, ...eventFields }),
};

const summaryFields = {
  ak: id("ak"),
  "lead-controller-name": z.string(),
  "arrangement-type": arrangementType,
  "controller-count": z.int(),
  "legal-basis": legalBasis,
  purpose: z.string(),
  "data-types": z.array(z.enum(dataTypes)),
  state,
  expiry: utcTime.nullable(),
};

export const accessTokenReply = z.object({ "access-token": z.object({ key: id("ak"), expiry: utcTime.nullable() }) });
export const accessRecordReply = z.object({ "access-record": z.object(publicFields).meta({ id: "AccessRecord" }) });
export const revokedReply = z.object({ ak: id("ak"), "revoked-at": utcTime });
export const meterAccessReply = z.object({
  mpxn: z.string(),
  "access-records": z.array(z.object(summaryFields)),
  ...nextCursor,
});

export const ownRecordsReply = z.object({
  records: z.array(
    z.object({
      ...summaryFields,
      ...publicFields,
      mpxn: z.string(),
      "controller-reference": z.string().nullable(),
      "record-metadata": z.object({
        ...metadataFields,
        "identity-record-ref": id("ir")
          .optional()
          .meta({ description: "Never shown for a record made from a start by meter number." }),
      }),
      "access-event": z.object({ state, ...eventFields, "controller-reference": z.string().nullish() }),
    }),
  ),
  total: z.int(),
  ...nextCursor,
});

export const tenancyChangeReply = z.object({
  "active-records-affected": z.int(),
  "data-users-notified": z.int().meta({
    description: "Those that hold an affected record. Each gets `tenancy.change` at its subscribed webhooks.",
  }),
});
