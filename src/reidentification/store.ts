// The only writer of reidentifications. Each transition is one conditional UPDATE.

import { type ConsentRequest, metersOf } from "../access/consent-request.ts";
import type { Occupant } from "../identity/meter.ts";
import type { Mail } from "../mail/queue.ts";
import { londonDate } from "../platform/clock.ts";
import type { Context, SqlContext } from "../platform/context.ts";
import { columnOf, join, raw, type Sql, sql } from "../platform/database.ts";
import { sha256 } from "../platform/ids.ts";
import { pluck } from "../platform/lists.ts";
import type { Language } from "../text/index.ts";
import { subscribersSql } from "../webhooks/events.ts";
import type { Proof } from "./proof.ts";
import { type JourneyRow, type Row, rowColumns, type Sealed, sealTerms } from "./row.ts";
import type { Method, State } from "./states.ts";
import { isOpenSql, isOverdueSql } from "./states-sql.ts";

/** A re-identification about to be stored. `secret` is its link token or passkey session id. */
export type NewRequest = Sealed & {
  tokenRef: string;
  secret: string;
  duid: string;
  method: Method;
  byMeter: boolean;
  personOnly: boolean;
  personIds: string[];
  records: Occupant[];
  expiresAt: Date;
  returnUrl?: string;
  language?: Language;
  emailFallback?: boolean;
  campaign?: string;
  consent?: ConsentRequest;
  mail?: Mail;
  mailedProof?: Proof;
  proof?: Proof;
};

export function otherMetersOf(mpxn: string | null, consent: ConsentRequest | undefined): string[] {
  return metersOf(mpxn, consent).slice(1);
}

export function requestWrite(
  ctx: SqlContext,
  request: NewRequest,
  mpxn: string | null,
  jobId: string | null,
  when: Sql,
): Sql {
  const { tokenRef, state, matchCode, consent, personOnly } = request;
  const secretHash = sha256(request.secret);
  const sealed =
    state === undefined && !matchCode ? null : ctx.keyring.seal(tokenRef, { state, matchCode } satisfies Sealed);
  const json = (proof: Proof | undefined): string | null => (proof ? JSON.stringify(proof) : null);
  return sql`
    INSERT INTO reidentifications (token_ref, secret_hash, duid, mpxn, method, by_meter, person_only, person_ids, candidate_irs,
      language, return_url, email_fallback, campaign, sealed, sealed_terms, also_mpxns, status, mail_job_id, mail_failed,
      mailed_proof, proof, created_at, expires_at)
    SELECT ${tokenRef}, ${secretHash}, ${request.duid}, ${mpxn}, ${request.method}, ${request.byMeter}::boolean,
      ${personOnly}::boolean, ${request.personIds}::text[], ${pluck(request.records, "ir")}::text[], ${request.language ?? null},
      ${request.returnUrl ?? null}, ${request.emailFallback === true}::boolean, ${request.campaign ?? null}, ${sealed},
      ${consent ? sealTerms(ctx, tokenRef, consent) : null}, ${otherMetersOf(mpxn, consent)}::text[], 'pending', ${jobId},
      false, ${json(request.mailedProof)}::jsonb, ${json(request.proof)}::jsonb, ${ctx.clock.now()}::timestamptz,
      ${request.expiresAt}::timestamptz
    WHERE ${when}`;
}

/** A write that returns a row only if the request was still open. */
export function leavePendingWrite(ctx: SqlContext, tokenRef: string, changes: Sql): Sql {
  return sql`
    UPDATE reidentifications r SET ${changes}
    WHERE r.token_ref = ${tokenRef} AND ${isOpenSql(ctx.clock.now())} RETURNING r.duid`;
}

/** Gives the token-refs of those that were still open. */
export async function markExpired(ctx: SqlContext, tokenRefs: string[], reason: string): Promise<string[]> {
  const ended = await ctx.db.rows<{ tokenRef: string }>(sql`
    UPDATE reidentifications r SET status = 'expired', reason = ${reason}, browser_hash = NULL
    WHERE r.token_ref = ANY (${tokenRefs}::text[]) AND ${isOpenSql(ctx.clock.now())}
    RETURNING r.token_ref AS "tokenRef"`);
  return pluck(ended, "tokenRef");
}

/** Takes a record out of those that can answer these requests, under the lock of its meter. */
export async function dropCandidate(ctx: SqlContext, tokenRefs: string[], ir: string): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE reidentifications SET candidate_irs = array_remove(candidate_irs, ${ir}) WHERE token_ref = ANY (${tokenRefs}::text[])`);
}

export type Deadlines = { expiresAt: Date; firstExpiresAt: Date | null };
type Progressing =
  | "mpxn"
  | "alsoMpxns"
  | "proof"
  | "mailedProof"
  | "browserHash"
  | "mailJobId"
  | "mailFailed"
  | "candidateIrs"
  | "personIds";

/** Progress within `pending`, under the lock of its meter. */
export async function save(
  ctx: SqlContext,
  { tokenRef }: Row,
  changes: Partial<Pick<JourneyRow, Progressing> & Deadlines>,
): Promise<void> {
  const assignments = Object.entries(changes).map(
    ([field, value]) => sql`${raw(columnOf(field))} = ${/proof$/i.test(field) ? JSON.stringify(value) : value}`,
  );
  await ctx.db.rows(sql`UPDATE reidentifications SET ${join(assignments)} WHERE token_ref = ${tokenRef}`);
}

export async function markSpent(ctx: SqlContext, { tokenRef }: Row, ak: string): Promise<boolean> {
  const spent = await ctx.db.rows(sql`
    UPDATE reidentifications SET spent_on = ${ak}
    WHERE token_ref = ${tokenRef} AND status = 'confirmed' AND spent_on IS NULL RETURNING 1 AS spent`);
  return spent.length > 0;
}

/** Up to `most` of a company's. A row that a customer's submit holds is left. `wids` are the webhooks to tell. */
export function markTimedOut(ctx: SqlContext, duid: string, most: number): Promise<(Row & { wids: string[] })[]> {
  return ctx.db.rows(sql`
      UPDATE reidentifications r SET status = 'expired', reason = 'timed-out'
      WHERE r.token_ref = ANY (ARRAY(
        SELECT r.token_ref FROM reidentifications r
        WHERE r.duid = ${duid} AND r.reason IS NULL AND ${isOverdueSql(ctx.clock.now())}
        ORDER BY r.expires_at LIMIT ${raw(String(most))} FOR UPDATE SKIP LOCKED))
      RETURNING ${rowColumns}, ${subscribersSql(sql`${duid}`, "reidentification.expired")} AS wids`);
}

export async function noteMailDropped(ctx: Context, mpxn: string, jobIds: string[]): Promise<void> {
  if (jobIds.length === 0) return;
  await ctx.db.models.reidentification.updateMany({
    where: { mpxn, mailJobId: { in: jobIds } },
    data: { mailFailed: true },
  });
}

export async function markMailFailed(
  ctx: SqlContext,
  mails: { tokenRef: string | null; jobId: string }[],
): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE reidentifications SET mail_failed = true
    WHERE token_ref = ANY (${mails.map(({ tokenRef }) => tokenRef)}::text[])
      AND mail_job_id || '' = ANY (${mails.map(({ jobId }) => jobId)}::text[])`);
}

export async function markUnsent(ctx: SqlContext, tokenRefs: string[], unsubscribed: boolean): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE reidentifications SET mail_failed = true, unsubscribed = ${unsubscribed}::boolean
    WHERE token_ref = ANY (${tokenRefs}::text[]) AND status || '' = 'pending'`);
}

/** At these meters, or of these people. */
export function openRequests(ctx: SqlContext, among: { mpxns: string[] }): Promise<(Row & { mpxn: string })[]>;
export function openRequests(ctx: SqlContext, among: { personIds: string[] }): Promise<Row[]>;
export function openRequests(ctx: SqlContext, among: { mpxns: string[] } | { personIds: string[] }): Promise<Row[]> {
  const where =
    "mpxns" in among ? sql`r.mpxn = ANY (${among.mpxns}::text[])` : sql`r.person_ids && ${among.personIds}::text[]`;
  return ctx.db.rows<Row>(
    sql`SELECT ${rowColumns} FROM reidentifications r WHERE ${where} AND ${isOpenSql(ctx.clock.now())}`,
  );
}

/** Whether, since this request began, its person has confirmed another of the company's that asked at least as much. */
export async function wasAnsweredElsewhere(ctx: SqlContext, row: JourneyRow): Promise<boolean> {
  const found = await ctx.db.rows(sql`
    SELECT 1 AS found FROM reidentifications r
    WHERE r.token_ref = ANY (ARRAY(SELECT token_ref FROM reidentifications WHERE person_ids && ${row.personIds}::text[]))
      AND r.duid = ${row.duid} AND r.confirmed_at >= ${row.createdAt}
      AND (r.sealed_terms IS NOT NULL OR NOT ${row.asksConsent}::boolean)
      AND r.also_mpxns || r.mpxn @> ${metersOf(row.mpxn, row)}::text[] LIMIT 1`);
  return found.length > 0;
}

/** The meters with a request, begun in this span and still open, where a record or a tenancy change has today's date. */
export async function metersDueToday(ctx: SqlContext, from: Date, to: Date): Promise<string[]> {
  const [now, today] = [ctx.clock.now(), londonDate(ctx.clock.now())];
  const meters = await ctx.db.rows<{ mpxn: string }>(sql`
    SELECT DISTINCT r.mpxn FROM reidentifications r
    WHERE r.created_at > ${from} AND r.created_at <= ${to} AND ${isOpenSql(now)} AND (
      EXISTS (SELECT FROM identity_records i WHERE i.mpxn = r.mpxn AND ${today}::date IN (i.move_in_date, i.move_out_date))
      OR EXISTS (SELECT FROM tenancy_changes t WHERE t.mpxn = r.mpxn AND t.effective_date = ${today}::date))`);
  return pluck(meters, "mpxn");
}

export function countRequestsOf(ctx: Context, personId: string): Promise<number> {
  return ctx.db.models.reidentification.count({ where: { personIds: { has: personId } } });
}

export type PersonsRequest = State &
  Pick<Row, "mpxn" | "method" | "expiresAt" | "confirmedAt"> & {
    company: string;
    startedAt: Date;
    factor: string | null;
    subject: string | null;
  };

/** Newest first. They are found before they are sorted, or the planner would be free to go through everyone's. */
export function listRequestsOf(
  ctx: SqlContext,
  personId: string,
  limit: number,
  offset: number,
): Promise<PersonsRequest[]> {
  return ctx.db.rows(sql`
    SELECT d.display_name AS company, r.mpxn, r.method, r.created_at AS "startedAt", r.status, r.reason,
      r.expires_at AS "expiresAt", r.confirmed_at AS "confirmedAt", r.evidence ->> 'factor' AS factor, r.subject
    FROM reidentifications r JOIN data_users d USING (duid)
    WHERE r.token_ref = ANY (ARRAY(SELECT token_ref FROM reidentifications WHERE person_ids && ${[personId]}::text[]))
    ORDER BY r.created_at DESC, r.token_ref LIMIT ${limit}::int OFFSET ${offset}::int`);
}

/** Their open requests with no meter become nobody's. Ending them would tell the company that we knew the address. */
export async function disownByAddress(ctx: SqlContext, personId: string): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE reidentifications r SET person_ids = '{}'
    WHERE r.person_ids && ${[personId]}::text[] AND r.mpxn IS NULL AND ${isOpenSql(ctx.clock.now())}`);
}

/** A company's `state` may say who they are. It stays only on a request that someone else can still answer. */
export async function forgetStates(ctx: SqlContext, personId: string): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE reidentifications r SET sealed = NULL
    WHERE r.person_ids && ${[personId]}::text[] AND r.sealed IS NOT NULL
      AND NOT (cardinality(r.person_ids) > 1 AND ${isOpenSql(ctx.clock.now())})`);
}

export async function moveRequests(ctx: Context, from: string, into: string): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE reidentifications SET person_ids = array_replace(array_remove(person_ids, ${into}), ${from}, ${into})
    WHERE person_ids && ${[from]}::text[]`);
}
