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

export const customerConfirmations = ["agreed", "identified", "none"] as const;

/** Why a key does not cover a release of data. The first that holds is given. */
export const checkReasons = [
  "wrong-meter",
  "wrong-company",
  "revoked",
  "expired",
  "data-type",
  "holder-not-active",
  "occupant-left",
  "occupant-unsettled",
  "unconfirmed",
  "before-occupancy",
] as const;

export const dataFromSources = ["supplier", "company", "letter", "housemate", "tenancy-change"] as const;

export type CustomerConfirmed = (typeof customerConfirmations)[number];
export type DataFromSource = (typeof dataFromSources)[number];
export type CheckReason = (typeof checkReasons)[number];
export type LegalBasis = (typeof legalBases)[number];
export type DataType = (typeof dataTypes)[number];
export type AccessState = (typeof accessStates)[number];

export type Controller = { name: string; role: string; "contact-url": string };
export type Recipient = { name?: string | null; role?: string | null; "privacy-url"?: string | null };
type Notice = { "terms-url": string; "notice-version": string; "controller-name"?: string | null };

/** An access record as submitted, less its references. Only the fields that we read are typed; the rest ride along. */
export type Terms = {
  "record-metadata": { "controller-arrangement": { "arrangement-type": string; controllers: Controller[] } };
  processing: { "legal-basis": LegalBasis; purpose: string; "data-types": DataType[]; recipients?: Recipient[] | null };
  notice?: { "shared-notice"?: Notice | null; notices?: Notice[] | null } | null;
  "access-event": { expiry?: string | null; "controller-reference"?: string | null };
};

/** What a customer is shown of the terms, on a page or in a mail. Every string is the company's own text. */
export type TermsSummary = {
  purpose: string;
  dataTypes: DataType[];
  expiry: Date | null;
  /** The sole or lead controller comes first. */
  controllers: { name: string; url: string }[];
  /** A recipient need not have been given a name. */
  recipients: { name: string | null; role: string | null; url: string | null }[];
  notices: { url: string; version: string; controller: string | null }[];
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

export function expiryOf({ "access-event": { expiry } }: Terms): Date | null {
  return expiry ? new Date(expiry) : null;
}

/** Without the controls that reorder text, by which what a customer reads could differ from what is stored. */
export function inReadingOrder(text: string): string {
  return text.replace(/\p{Bidi_Control}/gu, "");
}

export function summaryOf(terms: Terms): TermsSummary {
  const { processing, notice } = terms;
  const lead = leadController(terms);
  const others = terms["record-metadata"]["controller-arrangement"].controllers.filter((each) => each !== lead);
  const filled = (text: string | null | undefined): string | null => inReadingOrder(text ?? "").trim() || null;
  return {
    purpose: inReadingOrder(processing.purpose),
    dataTypes: [...new Set(processing["data-types"])],
    expiry: expiryOf(terms),
    controllers: [lead, ...others].map(({ name, "contact-url": url }) => ({ name: inReadingOrder(name), url })),
    recipients: (processing.recipients ?? []).map((recipient) => ({
      name: filled(recipient.name),
      role: filled(recipient.role),
      url: filled(recipient["privacy-url"]),
    })),
    notices: (notice?.["shared-notice"] ? [notice["shared-notice"]] : (notice?.notices ?? [])).map((each) => ({
      url: each["terms-url"],
      version: inReadingOrder(each["notice-version"]),
      controller: filled(each["controller-name"]),
    })),
  };
}

/** The terms as anyone may see them, and as a receipt states them: without the caller's own reference. */
export function withoutReference<T extends Terms>(terms: T): T {
  const { "controller-reference": _, ...event } = terms["access-event"];
  return { ...terms, "access-event": event };
}
