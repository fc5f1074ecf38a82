// The only writer of home_proofs. The caller holds the meters' locks.

import { type Context, dateColumn, newId, pluck, type Sql, sql, timestamp } from "../platform/index.ts";
import type { Address } from "./personal.ts";
import { OUR_OWN } from "./standing.ts";
import { insertRecords } from "./store.ts";

type Proved = { personId: string; email: string; address: Address; moveInDate: string; printedOn: string };

/** A verified record of our own at each meter. Gives their ids. */
export async function addProofs(ctx: Context, mpxns: string[], proved: Proved): Promise<string[]> {
  const { personId, email, address, moveInDate, printedOn } = proved;
  const verification = { method: "letter", outcome: "verified", "verified-at": timestamp(ctx.clock.now()) } as const;
  const record = { personId, moveInDate, expressedBy: "data-subject", personal: { email, address, verification } };
  const records = mpxns.map((mpxn) => ({ ...record, mpxn, ir: newId("ir") }));
  await insertRecords(ctx, OUR_OWN, records);
  const irs = pluck(records, "ir");
  const shared = { printedOn: dateColumn(printedOn), isSettled: false };
  const data = irs.map((ir) => ({ ...shared, ir, siblingIrs: irs.filter((other) => other !== ir) }));
  await ctx.db.models.homeProof.createMany({ data });
  return irs;
}

/** These records, and for any that is a proof, its records at the home's other meters. */
export async function withWholeProofs(ctx: Context, irs: string[]): Promise<string[]> {
  const proofs = await ctx.db.models.homeProof.findMany({ where: { ir: { in: irs } } });
  return [...new Set([...irs, ...proofs.flatMap(({ siblingIrs }) => siblingIrs)])];
}

/** Of these proofs, those in `over` are no longer current. Gives when each of them was first found so. */
export async function noteProofsOver(ctx: Context, irs: string[], over: string[]): Promise<Map<string, Date | null>> {
  const rows = await ctx.db.rows<{ ir: string; overAt: Date | null }>(sql`
    UPDATE home_proofs SET over_at = CASE WHEN ir = ANY (${over}::text[]) THEN coalesce(over_at, ${ctx.clock.now()}) END
    WHERE ir = ANY (${irs}::text[]) RETURNING ir, over_at AS "overAt"`);
  return new Map(rows.map(({ ir, overAt }) => [ir, overAt]));
}

export function proofsSettledWrite(irs: string[]): Sql {
  return sql`UPDATE home_proofs SET is_settled = true WHERE ir = ANY (${irs}::text[])`;
}
