import type { Table } from "../platform/tables.ts";

export const tables: Table[] = [];
