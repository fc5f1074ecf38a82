import type { Address, DataType, ErrorItem, Occupancy, Page, Paging, Reply } from "./common.ts";

export type LegalBasis =
  | "uk-consent"
  | "uk-explicit-consent"
  | "uk-legitimate-interests"
  | "uk-public-task"
  | "uk-legal-obligation"
  | "uk-contract";
export type AccessState = "ACTIVE" | "EXPIRED" | "REVOKED";

/** `agreed`: the customer saw these terms. `identified`: a token-ref was spent on them. */
export type CustomerConfirmed = "agreed" | "identified" | "none";

export type Controller = {
  name: string;
  role: "sole" | "lead" | "joint" | "member";
  "contact-url": string;
  address?: Address | string | null;
  "privacy-rights-url"?: string | null;
  "lia-reference"?: string | null;
  "statutory-reference"?: string | null;
  "storage-conditions"?: { location?: string | null; "retention-period"?: string | null } | null;
};

type ArrangementType = "sole" | "joint" | "group";
type Metadata = {
  "schema-version": string;
  "controller-arrangement": {
    "arrangement-type": ArrangementType;
    "art26-reference"?: string | null;
    controllers: Controller[];
  };
};

type Processing = {
  "legal-basis": LegalBasis;
  purpose: string;
  "data-types": DataType[];
  "data-source"?: string | null;
  jurisdiction?: string | null;
  recipients?: { name?: string | null; role?: string | null; "privacy-url"?: string | null }[] | null;
};

type NoticeFields = { "terms-url": string; "notice-version": string; "notice-language"?: string | null };
type Notice = {
  "shared-notice"?: NoticeFields | null;
  notices?: (NoticeFields & { "controller-name"?: string | null })[] | null;
};

type AccessEvent = {
  "registered-at": string;
  expiry?: string | null;
  consent?: { "consent-type"?: "expressed-consent" | "explicit-consent" | null; method?: string | null } | null;
};

/** What a customer is asked to agree to: the `access-record` of a start. */
export type Terms = {
  "record-metadata": Metadata;
  processing: Processing;
  /** Required for the two consent bases, as is `access-event.consent`. */
  notice?: Notice | null;
  "access-event": AccessEvent & { state?: "ACTIVE" | null; "controller-reference"?: string | null };
};

export type NewAccessRecord = Omit<Terms, "record-metadata"> & {
  "record-metadata": Metadata & { "identity-record-ref"?: string | null };
  /** A confirmed token-ref, in place of `identity-record-ref`. It is spent. */
  "reidentification-token"?: string | null;
};

export type AccessRecord = {
  ak: string;
  state: AccessState;
  "revoked-at": string | null;
  "customer-confirmed": CustomerConfirmed;
  "record-metadata": Metadata & { "record-identifier": string; "created-at": string };
  processing: Processing;
  notice: Notice | null;
  "access-event": AccessEvent & { state: AccessState; "revoked-at": string | null };
};

export type AccessSummary = {
  ak: string;
  "lead-controller-name": string;
  "arrangement-type": ArrangementType;
  "controller-count": number;
  "legal-basis": LegalBasis;
  purpose: string;
  "data-types": DataType[];
  state: AccessState;
  expiry: string | null;
  "customer-confirmed": CustomerConfirmed;
};

export type OwnAccessRecord = AccessSummary &
  AccessRecord & {
    mpxn: string;
    "controller-reference": string | null;
    "record-metadata": { "identity-record-ref"?: string };
    "access-event": { "controller-reference"?: string | null };
  };

export type MeterAccessFilter = { state?: AccessState; "legal-basis"?: LegalBasis } & Paging;
export type AccessFilter = MeterAccessFilter & { "expires-before"?: string };

export type AccessToken = Reply<{ "access-token": { key: string; expiry: string | null } }>;
export type AccessRecordReply = Reply<{ "access-record": AccessRecord }>;
export type AccessRecordList = Page<"records", OwnAccessRecord> & { total: number };
export type MeterAccessList = Page<"access-records", AccessSummary> & { mpxn: string };
export type Revoked = Reply<{ ak: string; "revoked-at": string }>;

/** `duid` is the company that wants the readings, and `from` their first day. */
export type AccessQuestion = { ak: string; mpxn: string; "data-type": DataType; duid: string; from: string };

/** After `wrong-meter` or `wrong-company`, the fields below `reason` are null. */
type Checked = {
  covers: boolean;
  reason:
    | "wrong-meter"
    | "wrong-company"
    | "revoked"
    | "expired"
    | "data-type"
    | "holder-not-active"
    | "occupant-left"
    | "occupant-unsettled"
    | "unconfirmed"
    | "before-occupancy"
    | null;
  duid: string | null;
  "legal-basis": LegalBasis | null;
  "customer-confirmed": CustomerConfirmed | null;
  occupancy: Occupancy | null;
  expiry: string | null;
  /** The first day whose readings are this customer's. For a provider, or the holder of a confirmed consent. */
  "data-from": string | null;
  "data-from-source": "supplier" | "company" | "letter" | "housemate" | "tenancy-change" | null;
  "home-proof": { method: "letter"; "proved-at": string } | null;
};

export type AccessCheck = Reply<Checked>;
export type AccessChecks = Reply<{
  results: (Omit<Checked, "reason"> & {
    ak: string | null;
    reason: Checked["reason"] | "unknown-key" | "invalid";
    errors?: ErrorItem[];
  })[];
}>;
export type ReceiptReply = Reply<{ receipt: string | null }>;

/** `supplier` is a DUID. */
export type MeterPoint = { mpxn: string; address: Address; uprn?: string | number | null; supplier?: string | null };
export type MeterPointResults = Reply<{
  results: { mpxn: string | null; result: "created" | "updated" | "unchanged" | "refused"; errors?: ErrorItem[] }[];
}>;

export type TenancyChange = { mpxn: string; "effective-date": string; "source-reference": string };
export type TenancyChanged = Reply<
  TenancyChange & { "active-records-affected": number; "data-users-notified": number; "data-users": string[] }
>;
