import { sealed, type Table } from "../platform/tables.ts";

export const tables: Table[] = [
  { name: "outbox", key: "id", sealed },
  { name: "budgets", key: "id", sweep: { column: "resets_at", seconds: 0 } },
];
