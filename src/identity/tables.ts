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
];
