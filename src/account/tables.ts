import { sealed, type Table } from "../platform/tables.ts";

export const tables: Table[] = [
  { name: "sign_ins", key: "browser_hash", sealed, sweep: { column: "expires_at", seconds: 0 } },
  { name: "account_sessions", key: "id_hash", sealed, sweep: { column: "expires_at", seconds: 0 } },
];
