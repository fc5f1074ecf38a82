import { DAY } from "../platform/clock.ts";
import { sealed, type Table } from "../platform/tables.ts";

/** What a member of staff's address is hashed as, so that it matches no customer's hash. */
export function staffAddress(email: string): string {
  return `staff ${email}`;
}

/** Today looks back a week at most. */
export const COUNTED_SECONDS = 8 * DAY;

export const tables: Table[] = [
  { name: "staff", key: "staff_id", sealed: [{ column: "sealed", hash: { column: "email_hash", of: staffAddress } }] },
  { name: "audit_reasons", key: "transaction_id", sealed },
];
