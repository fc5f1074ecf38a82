// The store of `challenges`. src/mail/codes.ts has the rules of a code, and ceremonies.ts those of a passkey's answer.

import type { CodeSession } from "../mail/codes.ts";
import { empty, pluck, raw, type Sql, type SqlContext, sql } from "../platform/index.ts";

export type Purpose =
  /** A browser that waits for a code to sign in with. */
  | "sign-in"
  /** The newest sign-in codes sent to one address, whichever browsers asked. Its id is that of their mail budget. */
  | "address-codes"
  /** The link in a sign-in mail, under the hash of its token. */
  | "sign-in-link"
  /** A session that waits for a code at the address that its person wants to move to. */
  | "new-address"
  /** A session that waits for a code to claim its passkey with. */
  | "claim"
  /** A re-identification's codes and tries, under its token-ref. */
  | "request"
  /** A WebAuthn challenge that has been answered. */
  | "passkey";

export type Challenge = CodeSession & {
  purpose: Purpose;
  refusedAnswers: number;
  waitsOn: string | null;
  expiresAt: Date;
  isStored: boolean;
};

export type ChallengeJson = Omit<Challenge, "email" | "expiresAt" | "isStored"> & {
  sealed: string | null;
  expiresAt: string;
};

const asJson = raw(`json_build_object('id', c.id, 'purpose', c.purpose, 'sealed', c.sealed, 'codes', c.codes,
  'codesSent', c.codes_sent, 'wrongTries', c.wrong_tries, 'lastSubmit', c.last_submit,
  'refusedAnswers', c.refused_answers, 'waitsOn', c.waits_on, 'expiresAt', c.expires_at)`);

export const untried = { codes: [], codesSent: 0, wrongTries: 0, lastSubmit: null, refusedAnswers: 0, waitsOn: null };

/** A challenge as one value of a larger statement, for `openChallenge`. */
export function challengeSql(id: Sql): Sql {
  return sql`(SELECT ${asJson} FROM challenges c WHERE c.id = ${id})`;
}

/** One that is not stored is blank, so that a post which is refused need not make a row. */
export function openChallenge(ctx: SqlContext, purpose: Purpose, id: string, stored?: ChallengeJson | null): Challenge {
  if (!stored) return { ...untried, id, purpose, email: undefined, expiresAt: ctx.clock.now(), isStored: false };
  const { sealed, expiresAt, ...rest } = stored;
  const email = sealed ? ctx.keyring.open<{ email: string }>(rest.id, sealed).email : undefined;
  return { ...rest, email, expiresAt: new Date(expiresAt), isStored: true };
}

/** An id that is a keyed hash is given once for each key. */
export async function readChallenge(ctx: SqlContext, purpose: Purpose, ...ids: string[]): Promise<Challenge> {
  const [row] = await ctx.db.rows<{ stored: ChallengeJson }>(sql`
    SELECT ${asJson} AS stored FROM challenges c
    WHERE c.id = ANY (${ids}::text[]) AND c.purpose = ${purpose} AND c.expires_at > ${ctx.clock.now()}
    ORDER BY c.expires_at DESC LIMIT 1`);
  return openChallenge(ctx, purpose, ids[0] ?? "", row?.stored);
}

export async function lockChallenge(ctx: SqlContext, purpose: Purpose, ...ids: string[]): Promise<Challenge> {
  await ctx.db.rows(sql`
    SELECT pg_advisory_xact_lock(hashtextextended('challenge ' || id, 0))::text FROM unnest(${ids.toSorted()}::text[]) id`);
  return readChallenge(ctx, purpose, ...ids);
}

/** The caller holds its lock, or its request's. */
export async function saveChallenge(ctx: SqlContext, challenge: Challenge): Promise<void> {
  const { id, purpose, email, codes, codesSent, wrongTries, lastSubmit, refusedAnswers, waitsOn, expiresAt } =
    challenge;
  await ctx.db.rows(sql`
    INSERT INTO challenges (id, purpose, sealed, codes, codes_sent, wrong_tries, last_submit, refused_answers, waits_on, expires_at)
    VALUES (${id}, ${purpose}, ${email ? ctx.keyring.seal(id, { email }) : null}, ${JSON.stringify(codes)}::jsonb,
      ${codesSent}::int, ${wrongTries}::int, ${lastSubmit}, ${refusedAnswers}::int, ${waitsOn}, ${expiresAt}::timestamptz)
    ON CONFLICT (id) DO UPDATE SET sealed = excluded.sealed, codes = excluded.codes, codes_sent = excluded.codes_sent,
      wrong_tries = excluded.wrong_tries, last_submit = excluded.last_submit, refused_answers = excluded.refused_answers,
      waits_on = excluded.waits_on, expires_at = excluded.expires_at`);
}

/** Keeps the newest `most` of a purpose, or of those that wait on one, and gives the ids that went. Busy rows stay. */
export async function trimChallenges(
  ctx: SqlContext,
  purpose: Purpose,
  most: number,
  waitsOn?: string,
): Promise<string[]> {
  const gone = await ctx.db.rows<{ id: string }>(sql`
    DELETE FROM challenges WHERE id = ANY (ARRAY(
      SELECT id FROM challenges WHERE id = ANY (ARRAY(
        SELECT id FROM challenges WHERE purpose = ${purpose} ${waitsOn ? sql`AND waits_on = ${waitsOn}` : empty}
        ORDER BY expires_at DESC OFFSET ${most} LIMIT 100))
      FOR UPDATE SKIP LOCKED)) RETURNING id`);
  return pluck(gone, "id");
}
