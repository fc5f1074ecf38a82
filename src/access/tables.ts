import { DAY } from "../platform/clock.ts";
import type { Table } from "../platform/tables.ts";
import type { Sealed, SealedConfirmer } from "./records.ts";

export const tables: Table[] = [
  {
    name: "access_records",
    key: "ak",
    sealed: [
      { column: "sealed", hash: { column: "customer_hash", of: ({ customerDigest }: Sealed) => customerDigest } },
    ],
  },
  {
    name: "access_confirmers",
    key: "id",
    sealed: [{ column: "sealed", hash: { column: "email_hash", of: ({ digest }: SealedConfirmer) => digest } }],
  },
  { name: "expiry_notices", key: "id", sweep: { column: "expiry", seconds: 0 } },
  { name: "last_consent_mails", key: "id", sweep: { column: "sent_at", seconds: DAY } },
];
