import type { Address, DataType, Occupancy, Page, Paging, Reply } from "./common.ts";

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

/** After `wrong-meter`, the fields below `reason` are null. */
export type AccessCheck = Reply<{
  covers: boolean;
  reason:
    | "wrong-meter"
    | "revoked"
    | "expired"
    | "data-type"
    | "holder-not-active"
    | "occupant-left"
    | "occupant-unsettled"
    | "unconfirmed"
    | null;
  duid: string | null;
  "legal-basis": LegalBasis | null;
  "customer-confirmed": CustomerConfirmed | null;
  occupancy: Occupancy | null;
}>;

export type TenancyChange = { mpxn: string; "effective-date": string; "source-reference": string };
export type TenancyChanged = Reply<
  TenancyChange & { "active-records-affected": number; "data-users-notified": number; "data-users": string[] }
>;
