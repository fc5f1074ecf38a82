export const consentBases = ["uk-consent", "uk-explicit-consent"] as const;
export const legalBases = [
  ...consentBases,
  "uk-legitimate-interests",
  "uk-public-task",
  "uk-legal-obligation",
  "uk-contract",
] as const;

export const dataTypes = [
  "HH-CONSUMPTION",
  "HH-EXPORT",
  "MTH-CONSUMPTION",
  "MTH-EXPORT",
  "ANNUAL-CONSUMPTION",
  "ANNUAL-EXPORT",
  "TARIFF-IMPORT",
  "TARIFF-EXPORT",
] as const;

export const accessStates = ["ACTIVE", "EXPIRED", "REVOKED"] as const;

export type LegalBasis = (typeof legalBases)[number];
export type DataType = (typeof dataTypes)[number];
export type AccessState = (typeof accessStates)[number];

export type Controller = { name: string; role: string; "contact-url": string };

/** An access record as submitted, less its references. Only the fields that we read are typed; the rest ride along. */
export type Terms = {
  "record-metadata": { "controller-arrangement": { "arrangement-type": string; controllers: Controller[] } };
  processing: { "legal-basis": LegalBasis; purpose: string; "data-types": DataType[] };
  notice?: object | null;
  "access-event": { expiry?: string | null; "controller-reference"?: string | null };
};

export function isConsent(legalBasis: unknown): boolean {
  return consentBases.some((basis) => basis === legalBasis);
}

export function leadController(terms: Terms): Controller {
  const lead = terms["record-metadata"]["controller-arrangement"].controllers.find(
    ({ role }) => role === "sole" || role === "lead",
  );
  if (!lead) throw new Error("An access record has no sole or lead controller");
  return lead;
}
