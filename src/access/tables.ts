import { DAY } from "../platform/clock.ts";
import type { Table } from "../platform/tables.ts";
import { sealed } from "../platform/tables.ts";

export const tables: Table[] = [
  { name: "access_records", key: "ak", sealed },
  { name: "expiry_notices", key: "id", sweep: { column: "expiry", seconds: 0 } },
  { name: "last_consent_mails", key: "id", sweep: { column: "sent_at", seconds: DAY } },
];
