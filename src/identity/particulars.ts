import { perService, type SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { inSlices, pluck } from "../platform/lists.ts";
import { openParticulars, type Particulars } from "./personal.ts";

/** A look-up fetches a record's sealed part with it only up to this length. Beyond it, most is verification. */
export const LONGEST_INLINE = 2000;
const BATCH = 20;
const MOST_REMEMBERED = 20_000;

type Stored = { ir: string; revision: number; sealed: string | null };

const rememberedOf = perService(() => new Map<string, Particulars>());

/** Large records are fetched a few at a time, and once for each revision, so that no meter can fill the heap. */
export async function particularsOf(ctx: SqlContext, rows: Stored[]): Promise<Particulars[]> {
  const remembered = rememberedOf(ctx);
  const keyOf = ({ ir, revision }: Stored): string => `${ir} ${revision}`;
  const found = new Map(
    rows.map((row) => [row.ir, row.sealed ? openParticulars(ctx, row.ir, row.sealed) : remembered.get(keyOf(row))]),
  );
  const missing = rows.filter(({ ir }) => !found.get(ir));
  for (const batch of inSlices(missing, BATCH)) {
    const fetched = await ctx.db.rows<Stored & { sealed: string }>(sql`
      SELECT ir, revision, sealed FROM identity_records WHERE ir = ANY (${pluck(batch, "ir")}::text[])`);
    for (const row of fetched) {
      const particulars = openParticulars(ctx, row.ir, row.sealed);
      found.set(row.ir, particulars);
      // A revision that was rolled back could come again with other contents.
      ctx.db.afterCommit(() => {
        if (remembered.size >= MOST_REMEMBERED) remembered.clear();
        remembered.set(keyOf(row), particulars);
      });
    }
  }
  return rows.map(({ ir }) => found.get(ir) ?? {});
}
