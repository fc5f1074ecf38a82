// `displaces` is a yes or no about another company's customer, so enough of them would give away a date or an address.

import { audit, DAY, drawEach, type SqlContext } from "../platform/index.ts";

/** For one Data User at one meter. Real rows count too, since an import can be undone. */
const ANSWERS_A_DAY = 10;

type Answer = { result: string; displaces: boolean | null };

/** The results of a batch, each at its meter in `mpxns`, with `displaces` null past the limit. A dry run that asks is audited. */
export async function rationed<T extends Answer>(
  ctx: SqlContext,
  { duid, dryRun }: { duid: string; dryRun: boolean },
  mpxns: string[],
  results: T[],
): Promise<T[]> {
  const ids = results.map(({ result }, index) =>
    ["created", "updated", "handed-over"].includes(result) ? `displaces ${duid} ${mpxns[index]}` : undefined,
  );
  const asked = ids.filter((id) => id !== undefined);
  if (asked.length === 0) return results;
  if (dryRun) await audit(ctx, duid, "import.dry-run", duid);
  const used = await drawEach(ctx, asked, DAY);
  // From the last row back, since `used` already counts them all.
  const answers = [...results];
  for (const [index, id] of [...ids.entries()].reverse()) {
    if (!id) continue;
    const nth = used.get(id) ?? 0;
    used.set(id, nth - 1);
    if (nth > ANSWERS_A_DAY) answers[index] = { ...(results[index] as T), displaces: null };
  }
  return answers;
}
