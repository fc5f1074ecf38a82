import { occupantsOf } from "../identity/meter.ts";
import type { MailFailure } from "../mail/handler.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { stillEligible } from "./proof.ts";
import { type Row, rowColumns } from "./row.ts";
import { expire } from "./transitions.ts";

function openAt(ctx: Context, mpxns: string[]): Promise<Row[]> {
  return ctx.db.rows<Row>(sql`
    SELECT ${rowColumns} FROM reidentifications r
    WHERE r.mpxn = ANY (${mpxns}::text[]) AND r.status = 'pending' AND r.expires_at > ${ctx.clock.now()}`);
}

/** Ends the open re-identifications that nobody may answer any more. The caller holds these meters' locks. */
export async function endUnanswerable(ctx: Context, mpxns: string[]): Promise<void> {
  const open = await openAt(ctx, mpxns);
  for (const mpxn of new Set(open.map((row) => row.mpxn))) {
    const occupants = await occupantsOf(ctx, mpxn);
    for (const row of open) {
      if (row.mpxn === mpxn && stillEligible(row, occupants).length === 0)
        await expire(ctx, row, "record-ended", "service");
    }
  }
}

/** Takes a record out of its open re-identifications. One that other records can answer stays open for them. */
export async function withdrawFromOpen(ctx: Context, { ir, mpxn }: { ir: string; mpxn: string }): Promise<void> {
  for (const row of await openAt(ctx, [mpxn])) {
    const candidateIrs = row.candidateIrs.filter((candidate) => candidate !== ir);
    if (candidateIrs.length === 0) await expire(ctx, row, "record-ended", "service");
    else if (candidateIrs.length < row.candidateIrs.length) {
      await ctx.db.models.reidentification.updateMany({ where: { tokenRef: row.tokenRef }, data: { candidateIrs } });
    }
  }
}

export async function noteMailDropped(ctx: Context, mpxn: string, jobIds: string[]): Promise<void> {
  if (jobIds.length === 0) return;
  await ctx.db.models.reidentification.updateMany({
    where: { mpxn, mailJobId: { in: jobIds } },
    data: { mailFailed: true },
  });
}

/** A link that cannot arrive ends its request. A code that cannot arrive leaves the page open, to say so. */
export function noteMailFailure(outer: Context, { tokenRef, jobId, undeliverable }: MailFailure): Promise<void> {
  return inTransaction(outer, async (ctx) => {
    const [row] = await ctx.db.rows<Row>(sql`
      UPDATE reidentifications r SET mail_failed = true WHERE token_ref = ${tokenRef} AND mail_job_id = ${jobId}
      RETURNING ${rowColumns}`);
    if (row?.method === "magic-link" && undeliverable) await expire(ctx, row, "undeliverable", "service");
  });
}
