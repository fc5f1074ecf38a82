import { z } from "zod";
import { accessStates, dataTypes, isConsent, legalBases } from "../../access/terms.ts";
import {
  date,
  fieldsOf,
  id,
  line,
  mpxn,
  nextCursor,
  optionalText,
  paging,
  reference,
  rule,
  text,
  time,
  utcTime,
  webUrl,
} from "./fields.ts";
import { address } from "./identity-records.ts";

const arrangementType = z.enum(["sole", "joint", "group"]);
const legalBasis = z.enum(legalBases);
const state = z.enum(accessStates);

const controller = z.object({
  name: line(255),
  role: z.enum(["sole", "lead", "joint", "member"]),
  "contact-url": webUrl,
  address: address.or(text(500)).nullish(),
  "privacy-rights-url": webUrl.nullish(),
  "lia-reference": optionalText(500),
  "statutory-reference": optionalText(500),
  "storage-conditions": z.object({ location: optionalText(255), "retention-period": optionalText(255) }).nullish(),
});

function rolesIn({ controllers }: Record<string, unknown>): unknown[] | undefined {
  return Array.isArray(controllers) && controllers.length > 0
    ? controllers.map((each) => fieldsOf(each).role)
    : undefined;
}
const isJoint = (value: Record<string, unknown>): boolean => value["arrangement-type"] === "joint";

const arrangement = z
  .object({
    "arrangement-type": arrangementType,
    "art26-reference": text(500).nullish(),
    controllers: z.array(controller).min(1).max(50),
  })
  .check(
    rule(
      ["art26-reference"],
      "is required for a joint arrangement. Add it",
      (value) => !isJoint(value) || value["art26-reference"] != null,
    ),
    rule(
      ["art26-reference"],
      "is only for a joint arrangement. Make it null",
      (value) => isJoint(value) || value["art26-reference"] == null,
    ),
    rule(
      ["controllers"],
      "must have exactly one whose role is sole or lead",
      (value) => (rolesIn(value)?.filter((role) => role === "sole" || role === "lead").length ?? 1) === 1,
    ),
    rule(
      ["controllers"],
      "must have at least two for a joint arrangement",
      (value) => !isJoint(value) || rolesIn(value)?.length !== 1,
    ),
  )
  .meta({ id: "ControllerArrangement" });

const processing = z
  .object({
    "legal-basis": legalBasis,
    purpose: text(500),
    "data-types": z.array(z.enum(dataTypes)).min(1).max(50),
    "data-source": optionalText(500),
    recipients: z
      .array(z.object({ name: optionalText(255), role: optionalText(255), "privacy-url": webUrl.nullish() }))
      .max(100)
      .nullish(),
  })
  .meta({ id: "Processing" });

const noticeFields = { "terms-url": webUrl, "notice-version": text(100), "notice-language": optionalText(35) };

const notice = z
  .object({
    "shared-notice": z.object(noticeFields).nullish(),
    notices: z
      .array(z.object({ ...noticeFields, "controller-name": optionalText(255) }))
      .max(50)
      .nullish(),
  })
  .check(
    rule([], "must have either shared-notice or a list of notices. Give exactly one", (value) => {
      return (value["shared-notice"] != null) !== (Array.isArray(value.notices) && value.notices.length > 0);
    }),
  )
  .meta({ id: "Notice", description: "Required for the two consent bases, and null for the others." });

const eventFields = {
  "registered-at": time,
  expiry: time.nullish().meta({ description: "Null for none." }),
  consent: z
    .object({ "consent-type": z.enum(["expressed-consent", "explicit-consent"]).nullish(), method: optionalText(500) })
    .nullish()
    .meta({ description: "Required for the two consent bases, and null for the others." }),
};

const metadataFields = { "schema-version": text(50), "controller-arrangement": arrangement };

/** Says nothing while the legal basis is itself wrong. */
function onlyWithConsent(path: string[]) {
  const given = (body: unknown): boolean => path.reduce((value, key) => fieldsOf(value)[key], body) != null;
  const basisOf = (body: Record<string, unknown>): unknown => fieldsOf(body.processing)["legal-basis"];
  const otherBasis = (basis: unknown): boolean => legalBasis.safeParse(basis).success && !isConsent(basis);
  return [
    rule(
      path,
      "is required when the legal basis is consent. Add it",
      (body) => !isConsent(basisOf(body)) || given(body),
    ),
    rule(path, "is only for the two consent bases. Make it null", (body) => !otherBasis(basisOf(body)) || !given(body)),
  ];
}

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
    notice: notice.nullish(),
    "access-event": z.object({
      state: z.enum(["ACTIVE"]).nullish(),
      ...eventFields,
      "controller-reference": optionalText(255),
    }),
  })
  .check(
    ...onlyWithConsent(["notice"]),
    ...onlyWithConsent(["access-event", "consent"]),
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
