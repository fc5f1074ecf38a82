import { sealed, type Table } from "../platform/tables.ts";

export const tables: Table[] = [{ name: "passkeys", key: "credential_id", sealed }];
