import { z } from "zod";
import { checkReasons, customerConfirmations, dataFromSources, dataTypes } from "../../access/terms.ts";
import { MOST_ROWS } from "../route.ts";
import { occupancy } from "./consent.ts";
import {
  checkedLater,
  date,
  errorItem,
  fieldsOf,
  id,
  line,
  mpxn,
  nextCursor,
  paging,
  parsed,
  plainDate,
  reference,
  rule,
  time,
  utcTime,
} from "./fields.ts";
import {
  arrangementType,
  consentNeeds,
  eventFields,
  given,
  legalBasis,
  metadataFields,
  notice,
  noticeByBasis,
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
  )
  .meta(noticeByBasis);

export const newAccessRecord = accessRecordReplacement
  .check(
    rule(
      ["reidentification-token"],
      "or record-metadata.identity-record-ref is required. Give one of them",
      (body) => referencesIn(body) > 0,
    ),
  )
  .meta({
    ...noticeByBasis,
    oneOf: [given(["reidentification-token"], "string"), given(["record-metadata", "identity-record-ref"], "string")],
  });

export const meterAccessQuery = z.object({ state: state.optional(), "legal-basis": legalBasis.optional(), ...paging });

const timeOrDate = parsed(
  (value) => (date.safeParse(value).success ? `${value}T00:00:00Z` : time.safeParse(value).data),
  "must be an RFC 3339 time with an offset, like 2026-03-01T09:30:00Z, or a date",
);

export const accessQuery = meterAccessQuery.extend({
  "expires-before": timeOrDate
    .optional()
    .meta({ description: "A time, or a date for its start in UTC. A record with no expiry never matches." }),
});

const asked = {
  mpxn,
  "data-type": z.enum(dataTypes),
  duid: reference.meta({ description: "The company that wants the readings." }),
  from: date.meta({ description: "The first day of the readings. Only for those who are given `data-from`." }),
};

export const checkQuery = z.object(asked).partial({ duid: true, from: true });
export const checkRow = z.object({ ak: reference, ...asked });
export const checkBatch = z.object({ checks: z.array(checkedLater(checkRow)).max(MOST_ROWS) });

const customerConfirmed = z.enum(customerConfirmations).meta({
  id: "CustomerConfirmed",
  description:
    "`agreed`: the customer saw these terms. `identified`: a token-ref was spent on them. `none`: the company's word.",
});

export const checkReply = z.object({
  covers: z.boolean(),
  reason: z
    .enum(checkReasons)
    .nullable()
    .meta({ description: "The first that holds. After `wrong-meter` or `wrong-company` the other fields are null." }),
  duid: id("duid").nullable(),
  "legal-basis": legalBasis.nullable(),
  "customer-confirmed": customerConfirmed.nullable(),
  occupancy: occupancy
    .nullable()
    .meta({ description: "As it stands now. Null if nobody ever confirmed and its record is current." }),
  expiry: utcTime.nullable(),
  "data-from": plainDate.nullable().meta({
    description:
      "The first day whose readings are this customer's. Only for a provider, or the holder of a consent that its customer confirmed.",
  }),
  "data-from-source": z.enum(dataFromSources).nullable(),
  "home-proof": z
    .object({ method: z.literal("letter"), "proved-at": utcTime })
    .nullable()
    .meta({ description: "Always null: this service posts no letters." }),
});

export const checkBatchReply = z.object({
  results: z.array(
    z.object({
      ak: z.string().nullable(),
      ...checkReply.shape,
      reason: z.enum([...checkReasons, "unknown-key", "invalid"]).nullable(),
      errors: z.array(errorItem).optional().meta({ description: "What is wrong with an `invalid` row." }),
    }),
  ),
});

export const receiptReply = z.object({
  receipt: z
    .string()
    .nullable()
    .meta({ description: "Null if no token-ref has been spent on it since release 0.3.0." }),
});

export const tenancyChange = z.object({
  mpxn,
  "effective-date": date,
  "source-reference": line(255).meta({
    description: "Your id for this change. Sending it again has no further effect.",
  }),
});

const shownMetadata = { ...metadataFields, "record-identifier": id("ak"), "created-at": utcTime };
const shownEvent = { state, ...eventFields, "revoked-at": utcTime.nullable() };

const publicFields = {
  ak: id("ak"),
  state,
  "revoked-at": utcTime.nullable(),
  "customer-confirmed": customerConfirmed,
  "record-metadata": z.object(shownMetadata),
  processing,
  notice: notice.nullable(),
  "access-event": z.object(shownEvent),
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
  "customer-confirmed": customerConfirmed,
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
        ...shownMetadata,
        "identity-record-ref": id("ir")
          .optional()
          .meta({ description: "Never shown for a record made from a start by meter number." }),
      }),
      "access-event": z.object({ ...shownEvent, "controller-reference": z.string().nullish() }),
    }),
  ),
  total: z.int().meta({ description: "How many matched when the first page was read." }),
  ...nextCursor,
});

export const tenancyChangeReply = z.object({
  mpxn: z.string(),
  "effective-date": z.string().meta({ format: "date" }),
  "source-reference": z.string(),
  "data-users": z.array(id("duid")).meta({ description: "The DUIDs of those told. A supplier sees only its own." }),
  "active-records-affected": z.int(),
  "data-users-notified": z.int().meta({
    description: "Those that hold an affected record. Each gets `tenancy.change` at its subscribed webhooks.",
  }),
});
