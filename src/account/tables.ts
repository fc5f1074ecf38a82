import { sealed, type Table } from "../platform/tables.ts";

const sweep = { column: "expires_at", seconds: 0 };

export const tables: Table[] = [
  { name: "sign_ins", key: "browser_hash", sealed, sweep },
  { name: "sign_in_codes", key: "address_hash", sweep },
  { name: "account_sessions", key: "id_hash", sealed, sweep },
];
