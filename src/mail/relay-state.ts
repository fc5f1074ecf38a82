// The only writer of relays: what all instances share of a relay, which is whether it is failing and whose turn is next.
import { addSeconds, type Sql, type SqlContext, sql } from "../platform/index.ts";

/** "campaign" is used only if campaigns have a relay of their own. */
export type RelayName = "main" | "campaign";

/** `gap` is the seconds between mails that its limit asks for, or 0. */
export type Paced = { name: RelayName; gap: number };

/** The pause doubles from one second to this. */
const LONGEST_PAUSE_SECONDS = 20;
/** A customer's new mail waits no longer than this for its try, in case the last one failed for reasons of its own. */
const EARLY_SECONDS = 2;
/** After this, a probe that has not ended is taken for lost. */
const PROBE_SECONDS = 30;
/** How late a turn may be taken. Workers come in rounds, and would otherwise lose part of each gap. */
export const SLACK_SECONDS = 0.05;

/** `since` and `answer` are null unless mail is backing off. `answer` is the relay's last, without addresses. */
export type RelayState = { name: RelayName; since: Date | null; answer: string | null };

/** Each relay in use. A failure that nothing has come to test for two minutes is no longer news. */
export async function relayStates(ctx: SqlContext): Promise<RelayState[]> {
  const failing = await ctx.db.rows<RelayState>(sql`
    SELECT name, failing_since AS since, answer FROM relays
    WHERE failing_since IS NOT NULL AND next_at > ${addSeconds(ctx.clock.now(), -120)}`);
  const names: RelayName[] = ctx.settings.campaignSmtpUrl ? ["main", "campaign"] : ["main"];
  return names.map((name) => failing.find((row) => row.name === name) ?? { name, since: null, answer: null });
}

export async function measureRelays(ctx: SqlContext): Promise<void> {
  for (const { name, since } of await relayStates(ctx))
    ctx.metrics.relayBackoff.set({ relay: name }, since ? (ctx.clock.now().getTime() - since.getTime()) / 1000 : 0);
}

export function isFailingSql(name: RelayName): Sql {
  return sql`(SELECT failing_since IS NOT NULL FROM relays WHERE name = ${name})`;
}

/**
 * One row if mail may start now, and it locks the relay. `most` is how many. With `newer_than`, only a customer's mail
 * that was queued after that.
 */
export function turnSql(now: Date, { name, gap }: Paced, room: number): Sql {
  const start = sql`greatest(next_at, ${addSeconds(now, -SLACK_SECONDS)})`;
  const turns = sql`1 + floor(extract(epoch FROM ${now}::timestamptz - ${start}) * ${gap && 1 / gap}::float8)`;
  return sql`
    SELECT failing_since IS NOT NULL AS is_probe, ${start} AS start, CASE WHEN next_at > ${now} THEN tried_at END AS newer_than,
      least(${room}::int, CASE WHEN failing_since IS NULL THEN ${turns} ELSE 1 END)::int AS most
    FROM relays WHERE name = ${name} AND CASE WHEN failing_since IS NULL THEN ${gap > 0}::boolean AND next_at <= ${now}
      ELSE least(next_at, early_at) <= ${now} END
    FOR UPDATE`;
}

/** Reads the statement's `turn` and `claimed`. */
export function takeTurnWrite(now: Date, { name, gap }: Paced): Sql {
  const lost = addSeconds(now, Math.max(PROBE_SECONDS, gap));
  return sql`
    UPDATE relays SET tried_at = ${now}, early_at = ${lost},
      next_at = CASE WHEN turn.is_probe THEN ${lost} ELSE turn.start + make_interval(secs => mails * ${gap}::float8) END
    FROM turn, (SELECT count(*) AS mails FROM claimed) counted WHERE name = ${name} AND mails > 0 RETURNING next_at`;
}

/** `times` are when a turn may next come. */
export type Report = { isFailing: boolean; hadTurn?: boolean; times?: (string | null)[] };

/** A Report. Reads the statement's `turn` and `taken`, which know better than its snapshot. */
export function reportSql(name: RelayName): Sql {
  return sql`(
    SELECT json_build_object('isFailing', coalesce((SELECT is_probe FROM turn), failing_since IS NOT NULL),
      'hadTurn', EXISTS (TABLE turn), 'times',
      ARRAY[coalesce((SELECT next_at FROM taken), next_at), CASE WHEN failing_since IS NOT NULL THEN early_at END])
    FROM relays WHERE name = ${name})`;
}

/** Mail that was already on its way when the first failed does not lengthen the pause. Only a probe does. */
export async function noteFailure(
  ctx: SqlContext,
  { name, gap }: Paced,
  { answer, isProbe, isLogin }: { answer: string; isProbe: boolean; isLogin: boolean },
): Promise<void> {
  const now = ctx.clock.now();
  const pause = sql`least(power(2, least(failures, 10)), ${LONGEST_PAUSE_SECONDS}::float8)`;
  const next = sql`${now}::timestamptz + make_interval(secs => greatest(${pause}, ${gap}::float8))`;
  // No mail is to blame for a login, and too many of those that fail get an account locked.
  const early = isLogin ? next : sql`${addSeconds(now, Math.max(EARLY_SECONDS, gap))}`;
  await ctx.db.rows(sql`
    UPDATE relays SET answer = ${answer}, failures = failures + 1, next_at = ${next}, early_at = ${early},
      tried_at = CASE WHEN failing_since IS NULL THEN ${now} ELSE tried_at END, failing_since = coalesce(failing_since, ${now})
    WHERE name = ${name} AND (failing_since IS NULL OR ${isProbe}::boolean)`);
}

export async function noteRecovery(ctx: SqlContext, { name, gap }: Paced): Promise<void> {
  ctx.log.info({ relay: name }, "the relay takes our mail again");
  await ctx.db.rows(sql`
    UPDATE relays SET failing_since = NULL, answer = NULL, failures = 0, next_at = ${addSeconds(ctx.clock.now(), gap)}
    WHERE name = ${name} AND failing_since IS NOT NULL`);
}

/** For a probe that told us nothing about the relay. */
export async function allowProbe(ctx: SqlContext, name: RelayName, seconds: number): Promise<void> {
  const next = addSeconds(ctx.clock.now(), seconds);
  await ctx.db.rows(sql`
    UPDATE relays SET next_at = ${next}, early_at = ${next} WHERE name = ${name} AND failing_since IS NOT NULL`);
}

/** For a mail that took a turn and was not sent, or a cancelled campaign would take as long as a real one. */
export async function giveTurnBack(ctx: SqlContext, { name, gap }: Paced): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE relays SET next_at = next_at - make_interval(secs => ${gap}::float8) WHERE name = ${name} AND failing_since IS NULL`);
}
