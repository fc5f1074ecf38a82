/** A column that is encrypted, and the keyed hash that is made from what it holds. */
export type SealedColumn = { column: string; hash?: { column: string; of(opened: never): string | undefined } };

/** What key rotation and the sweep need to know of a table. Each module declares its own, in its tables.ts. */
export type Table = {
  name: string;
  /** Its primary key, which is text if anything is sealed. */
  key: string;
  sealed?: SealedColumn[];
  /** Rows go this long after the time in that column, which is indexed. docs/operating.md states the same. */
  sweep?: { column: string; seconds: number };
};

/** The usual case: one column, named `sealed`. Any other is named `sealed_…`. */
export const sealed: SealedColumn[] = [{ column: "sealed" }];

/** What a sealed value is bound to, so that it opens in no other row or column. */
export function boundTo(rowId: string, column: string): string {
  return column === "sealed" ? rowId : `${rowId} ${column}`;
}
