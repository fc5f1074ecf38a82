import { sealed, type Table } from "../platform/tables.ts";

export const tables: Table[] = [{ name: "namings", key: "id", sealed }];
