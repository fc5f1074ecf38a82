import { emailDigest } from "../identity/personal.ts";
import { sealed, type Table } from "../platform/tables.ts";

export const tables: Table[] = [
  { name: "people", key: "person_id", sealed: [{ column: "sealed", hash: { column: "email_hash", of: emailDigest } }] },
  { name: "passkeys", key: "credential_id", sealed },
];
