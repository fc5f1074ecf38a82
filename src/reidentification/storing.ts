import { metersOf } from "../access/consent-request.ts";
import { fullMeterSql, tooMuchAccess } from "../access/store.ts";
import { mailBudget, mailJob } from "../mail/queue.ts";
import { jobWrite, wakeAfterCommit } from "../outbox/jobs.ts";
import { type Stop, stopSql } from "../people/marks.ts";
import { auditWrite } from "../platform/audit.ts";
import { type Budget, spendWrite, waitFor } from "../platform/budgets.ts";
import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql, together } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { endUnsent } from "./endings.ts";
import { findRequest } from "./finding.ts";
import type { Row } from "./row.ts";
import { amongOpenSql } from "./states-sql.ts";
import { type NewRequest, requestWrite } from "./store.ts";

/** The reply to keep under an Idempotency-Key. If the key is taken, nothing is written and `refusal` is thrown. */
export type KeptReply = { isFree: Sql; write(when: Sql): Sql; refusal(): Error };

/** For one Data User at one meter. A start takes no lock, so those that are in flight together can all take the last place. */
const MOST_OPEN = 200;

type Room = { isCrowded: boolean; fullMeter: string | null; stop: Stop | null };

/** One row, which says what the company has too much of, and what stops its campaign's mail to this person. */
function roomSql(ctx: SqlContext, { duid, consent, mail, personIds }: NewRequest, mpxn: string | null): Sql {
  const stop = mail?.campaign ? stopSql(personIds[0] as string, duid) : sql`NULL::text`;
  const fullMeter = consent ? fullMeterSql(ctx, duid, metersOf(mpxn, consent), consent.renews) : sql`NULL::text`;
  // The company is put beyond any index, or the planner would be free to go through all of its requests.
  return sql`
    SELECT count(*) >= ${MOST_OPEN}::int AS "isCrowded", ${fullMeter} AS "fullMeter", ${stop} AS stop
    FROM reidentifications r
    WHERE r.mpxn = ${mpxn} AND r.duid || '' = ${duid} AND ${amongOpenSql(ctx.clock.now())}`;
}

/**
 * Writes the row, its mail, the mail's charge to the budget, the audit event and the reply, in one statement.
 * False, with nothing written, if the record has changed since it was read. A start with no meter has no record.
 */
export async function storeRequest(ctx: SqlContext, request: NewRequest, reply?: KeptReply): Promise<boolean> {
  const { mail, tokenRef, duid, method } = request;
  const [record] = request.records;
  const budget = mail && mailBudget(ctx, duid, mail.to);
  const jobId = newId("job");

  const isFree = reply?.isFree ?? sql`true`;
  // The share lock makes an erasure wait for this statement, so it cannot miss the row or the mail.
  const unchanged = record
    ? sql`
    SELECT FROM identity_records WHERE ir = ${record.ir} AND revision = ${record.revision} AND ${isFree}
      AND (SELECT NOT "isCrowded" AND "fullMeter" IS NULL AND stop IS NULL FROM room) FOR SHARE`
    : sql`SELECT FROM room WHERE ${isFree} AND stop IS NULL`;
  const isUnchanged = sql`EXISTS (SELECT FROM unchanged)`;
  const isAllowed = sql`EXISTS (SELECT FROM allowed)`;
  const started = { actor: duid, action: `reidentification.started.${method}`, subjects: [tokenRef] };
  const writes = {
    room: roomSql(ctx, request, record?.mpxn ?? null),
    unchanged,
    charged: budget && spendWrite(ctx, budget, isUnchanged),
    allowed: sql`SELECT WHERE ${budget ? sql`(SELECT count(*) FROM charged) = ${budget.ids.length}::int` : isUnchanged}`,
    queued: mail && jobWrite(ctx, mailJob(mail, request.expiresAt, record?.ir), isAllowed, jobId),
    stored: requestWrite(ctx, request, record?.mpxn ?? null, mail ? jobId : null, isAllowed),
    audited: auditWrite(ctx, { ...started, related: record?.ir }, isAllowed),
    kept: reply?.write(isAllowed),
  };
  const [result] = await ctx.db.rows<Room & { free: boolean; unchanged: boolean; allowed: boolean }>(
    together(
      writes,
      sql`SELECT ${isFree} AS free, ${isUnchanged} AS unchanged, ${isAllowed} AS allowed, "isCrowded", "fullMeter", stop FROM room`,
    ),
  );
  if (reply && !result?.free) throw reply.refusal();
  if (result?.isCrowded) throw tooManyOpen();
  if (result?.fullMeter) throw tooMuchAccess(result.fullMeter);
  if (result?.stop) return storeUnsent(ctx, request, result.stop, reply);
  if (!result?.unchanged) return false;
  if (budget && !result.allowed) throw await tooMuchMail(ctx, budget);
  if (mail) wakeAfterCommit(ctx, "mail");
  ctx.db.afterCommit(() => ctx.metrics.outcomes.inc({ method, outcome: "started" }));
  return true;
}

/** The start is answered like any other, and has ended by the time its status can be read. */
function storeUnsent(outer: SqlContext, request: NewRequest, stop: Stop, reply?: KeptReply): Promise<boolean> {
  return outer.db.sqlTransaction(async (db) => {
    const ctx = { ...outer, db };
    if (!(await storeRequest(ctx, { ...request, mail: undefined }, reply))) return false;
    await endUnsent(ctx, [(await findRequest(ctx, request.tokenRef)) as Row], stop);
    return true;
  });
}

function tooManyOpen(): ApiError {
  return new ApiError(
    "CON001",
    `You already have ${MOST_OPEN} open requests at this meter, which is the most allowed. Cancel some, or let them run out.`,
  );
}

async function tooMuchMail(ctx: SqlContext, budget: Budget): Promise<ApiError> {
  const retryAfter = Math.max(1, await waitFor(ctx, budget));
  return new ApiError(
    "RATE001",
    `You have sent this customer ${budget.limit} emails in a quarter of an hour, which is the limit. Their earlier links still work. Try again in ${retryAfter} seconds.`,
    { retryAfter },
  );
}
