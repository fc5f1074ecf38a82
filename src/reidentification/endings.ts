import { findOccupant } from "../identity/meter.ts";
import type { MailFailure } from "../mail/handler.ts";
import { readMeters } from "../occupancy/meter.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { methodTable } from "./methods.ts";
import { stillEligible } from "./proof.ts";
import { type Row, rowColumns } from "./row.ts";
import { isOpenSql } from "./states-sql.ts";
import { expire } from "./transitions.ts";

function openAt(ctx: Context, mpxns: string[]): Promise<Row[]> {
  return ctx.db.rows<Row>(sql`
    SELECT ${rowColumns} FROM reidentifications r
    WHERE r.mpxn = ANY (${mpxns}::text[]) AND ${isOpenSql(ctx.clock.now())}`);
}

/** Ends the open re-identifications that nobody may answer any more. The caller holds these meters' locks. */
export async function endUnanswerable(ctx: Context, mpxns: string[]): Promise<void> {
  const open = await openAt(ctx, mpxns);
  const meters = await readMeters(
    ctx,
    open.map((row) => row.mpxn),
  );
  for (const row of open) {
    const meter = meters.get(row.mpxn);
    if (meter && stillEligible(row, meter).length === 0) await expire(ctx, row, "record-ended", "service");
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
export function noteMailFailure(
  outer: Context,
  { tokenRef, jobId, undeliverable, to, ir }: MailFailure,
): Promise<void> {
  return inTransaction(outer, async (ctx) => {
    const record = undeliverable && ir ? await findOccupant(ctx, ir) : undefined;
    // Kept with the address's version, so that it lapses when the address is changed.
    if (record?.mailbox === mailboxOf(to))
      await ctx.db.models.identityRecord.update({
        where: { ir: record.ir },
        data: { undeliverableVersion: record.emailVersion },
      });
    if (!tokenRef) return;
    const [row] = await ctx.db.rows<Row>(sql`
      UPDATE reidentifications r SET mail_failed = true WHERE token_ref = ${tokenRef} AND mail_job_id = ${jobId}
      RETURNING ${rowColumns}`);
    if (row && methodTable[row.method].mailsLink && undeliverable) await expire(ctx, row, "undeliverable", "service");
  });
}
