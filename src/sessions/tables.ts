import { sealed, type Table } from "../platform/tables.ts";

const sweep = { column: "expires_at", seconds: 0 };

export const tables: Table[] = [
  { name: "challenges", key: "id", sealed, sweep },
  { name: "sessions", key: "id_hash", sealed, sweep },
];
