import { sealed, type Table } from "../platform/tables.ts";
import { digestOf } from "./store.ts";

export const tables: Table[] = [
  { name: "people", key: "person_id", sealed: [{ column: "sealed", hash: { column: "email_hash", of: digestOf } }] },
  { name: "passkeys", key: "credential_id", sealed },
];
