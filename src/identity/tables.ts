import { DAY } from "../platform/clock.ts";
import type { Table } from "../platform/tables.ts";
import { emailDigest, type Personal } from "./personal.ts";

export const tables: Table[] = [
  {
    name: "identity_records",
    key: "ir",
    sealed: [
      { column: "sealed", hash: { column: "email_hash", of: ({ email }: Personal) => email && emailDigest(email) } },
      { column: "sealed_reference" },
    ],
  },
  {
    name: "former_addresses",
    key: "id",
    sealed: [{ column: "sealed", hash: { column: "email_hash", of: (digest: string) => digest } }],
    // As long as a request is kept.
    sweep: { column: "named_to", seconds: 90 * DAY },
  },
];
