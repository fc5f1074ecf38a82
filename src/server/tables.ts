import { IDEMPOTENCY_SECONDS } from "../api/idempotency.ts";
import { homeKey, postcodeKey } from "../directory/places.ts";
import { emailDigest, type Personal } from "../identity/personal.ts";
import { referenceText } from "../identity/references.ts";
import { KEPT_DAYS } from "../letters/limits.ts";
import { letterHomeKey } from "../letters/store.ts";
import { digestOf } from "../people/store.ts";
import { DAY } from "../platform/clock.ts";
import { REQUEST_DAYS } from "../reidentification/states.ts";
import { staffAddress } from "../staff/members.ts";

/** A column that is encrypted, and the keyed hash that is made from what it holds. */
export type SealedColumn = { column: string; hash?: { column: string; of(opened: never): string | undefined } };

/** What key rotation and the sweep need to know of a table. */
export type Table = {
  name: string;
  /** Its primary key, which is text if anything is sealed. */
  key: string;
  sealed?: SealedColumn[];
  /** Rows go this long after the time in that column, which is indexed. docs/operating.md states the same. */
  sweep?: { column: string; seconds: number };
};

/** The usual case: one column, named `sealed`. Any other is named `sealed_…`. */
const sealed: SealedColumn[] = [{ column: "sealed" }];

/** Every table that holds something sealed or is swept. A test checks this against the schema. */
export const tables: Table[] = [
  { name: "access_records", key: "ak", sealed: [...sealed, { column: "sealed_receipt" }] },
  { name: "expiry_notices", key: "id", sweep: { column: "expiry", seconds: 0 } },
  {
    name: "identity_records",
    key: "ir",
    sealed: [
      { column: "sealed", hash: { column: "email_hash", of: ({ email }: Personal) => email && emailDigest(email) } },
      { column: "sealed_reference", hash: { column: "reference_hash", of: referenceText } },
    ],
  },
  {
    name: "letters",
    key: "id",
    sealed: [{ column: "sealed", hash: { column: "home_hash", of: letterHomeKey } }],
    sweep: { column: "print_at", seconds: KEPT_DAYS * DAY },
  },
  { name: "letter_asks", key: "id", sealed },
  { name: "mail_deliveries", key: "job_id", sweep: { column: "at", seconds: 90 * DAY } },
  {
    name: "meter_points",
    key: "mpxn",
    sealed: [
      { column: "sealed", hash: { column: "home_hash", of: homeKey } },
      { column: "sealed_postcode", hash: { column: "postcode_hash", of: postcodeKey } },
    ],
  },
  { name: "namings", key: "id", sealed },
  { name: "residents", key: "id", sealed },
  { name: "outbox", key: "id", sealed },
  { name: "budgets", key: "id", sweep: { column: "resets_at", seconds: 0 } },
  { name: "people", key: "person_id", sealed: [{ column: "sealed", hash: { column: "email_hash", of: digestOf } }] },
  { name: "address_changes", key: "id", sealed },
  { name: "passkeys", key: "credential_id", sealed },
  {
    name: "reidentifications",
    key: "token_ref",
    sealed: [...sealed, { column: "sealed_terms" }, { column: "sealed_receipt" }],
    sweep: { column: "created_at", seconds: REQUEST_DAYS * DAY },
  },
  { name: "idempotent_replies", key: "id", sealed, sweep: { column: "created_at", seconds: IDEMPOTENCY_SECONDS } },
  { name: "challenges", key: "id", sealed, sweep: { column: "expires_at", seconds: 0 } },
  { name: "sessions", key: "id_hash", sealed, sweep: { column: "expires_at", seconds: 0 } },
  { name: "staff", key: "staff_id", sealed: [{ column: "sealed", hash: { column: "email_hash", of: staffAddress } }] },
  { name: "audit_reasons", key: "transaction_id", sealed },
  { name: "webhooks", key: "wid", sealed },
  { name: "webhook_attempts", key: "id", sweep: { column: "attempted_at", seconds: 30 * DAY } },
  { name: "webhook_events", key: "event_id", sealed, sweep: { column: "attempted_at", seconds: 30 * DAY } },
];
