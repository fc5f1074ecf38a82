// An access record as a caller submits it: on its own routes, or inside a start.
import { z } from "zod";
import { accessStates, consentBases, dataTypes, isConsent, legalBases } from "../../access/terms.ts";
import { address } from "./address.ts";
import { fieldsOf, line, optionalText, rule, text, time, webUrl } from "./fields.ts";

export const arrangementType = z.enum(["sole", "joint", "group"]);
export const legalBasis = z.enum(legalBases);
export const state = z.enum(accessStates);

/** JSON Schema for a key that is there and not null. With it, the OpenAPI document states a rule across fields. */
export function given([key = "", ...rest]: string[], type: string, more: object = {}): object {
  return { required: [key], properties: { [key]: rest.length > 0 ? given(rest, type, more) : { type, ...more } } };
}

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

export const processing = z
  .object({
    "legal-basis": legalBasis,
    purpose: text(500),
    "data-types": z.array(z.enum(dataTypes)).min(1).max(50),
    "data-source": optionalText(500),
    // Any value used to be ignored, so one that is not text still is.
    jurisdiction: optionalText(100).catch(undefined),
    recipients: z
      .array(z.object({ name: optionalText(255), role: optionalText(255), "privacy-url": webUrl.nullish() }))
      .max(100)
      .nullish(),
  })
  .meta({ id: "Processing" });

const noticeFields = { "terms-url": webUrl, "notice-version": text(100), "notice-language": optionalText(35) };

export const notice = z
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
  .meta({
    id: "Notice",
    description: "Required for the two consent bases, and null for the others.",
    oneOf: [
      // Generators of types take a bare object to be an empty one.
      given(["shared-notice"], "object", { additionalProperties: true }),
      given(["notices"], "array", { minItems: 1 }),
    ],
  });

export const consent = z.object({
  "consent-type": z.enum(["expressed-consent", "explicit-consent"]).nullish(),
  method: optionalText(500),
});

export const eventFields = {
  "registered-at": time,
  expiry: time.nullish().meta({ description: "Null for none." }),
  consent: consent.nullish().meta({ description: "Required for the two consent bases, and null for the others." }),
};

export const metadataFields = { "schema-version": text(50), "controller-arrangement": arrangement };

export const termsFields = {
  "record-metadata": z.object(metadataFields),
  processing,
  notice: notice.nullish(),
  "access-event": z.object({
    state: z.enum(["ACTIVE"]).nullish(),
    ...eventFields,
    "controller-reference": optionalText(255),
  }),
};

const consentPaths = [["notice"], ["access-event", "consent"]];
const isGiven = (body: unknown, path: string[]): boolean =>
  path.reduce((value, key) => fieldsOf(value)[key], body) != null;
const basisOf = (body: Record<string, unknown>): unknown => fieldsOf(body.processing)["legal-basis"];
/** False while the legal basis is itself wrong. */
const isOtherBasis = (basis: unknown): boolean => legalBasis.safeParse(basis).success && !isConsent(basis);

export const consentNeeds = consentPaths.map((path) =>
  rule(
    path,
    "is required when the legal basis is consent. Add it",
    (body) => !isConsent(basisOf(body)) || isGiven(body, path),
  ),
);

/** `consentNeeds` and `otherBasesRefuse`, for the OpenAPI document. */
export const noticeByBasis = {
  if: given(["processing", "legal-basis"], "string", { enum: consentBases }),
  // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
  then: { allOf: consentPaths.map((path) => given(path, "object")) },
  else: { not: { anyOf: consentPaths.map((path) => given(path, "object")) } },
};

export const otherBasesRefuse = consentPaths.map((path) =>
  rule(
    path,
    "is only for the two consent bases. Make it null",
    (body) => !isOtherBasis(basisOf(body)) || !isGiven(body, path),
  ),
);
