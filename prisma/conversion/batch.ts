import type { Sql } from "../../src/platform/database.ts";
import { raw, sql } from "../../src/platform/database.ts";
import type { Keyring } from "../../src/platform/keyring.ts";

/** One transaction of the conversion. `keys` are those of the rows that it is to convert. */
export type Batch = { keys: string[]; keyring: Keyring; now: Date; rows<Row>(statement: Sql): Promise<Row[]> };

/** Rows to write, as the relation `n`. They have the columns of `table`. */
export function given(table: string, rows: object[]): Sql {
  return sql`json_populate_recordset(NULL::${raw(table)}, ${JSON.stringify(rows)}::json) n`;
}
