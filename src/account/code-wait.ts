// A row of sign_ins: one browser, or one session, waiting for a mailed code. src/mail/codes.ts has the rules.
import { type CodeSession, type Issued, MOST_WRONG_CODES, type SentCode, sentCodes } from "../mail/codes.ts";
import { addSeconds } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { Problem } from "../text/index.ts";

export type CodeWait = CodeSession & { waitsOn: string | null };

/** The browser drops the answer to the first tap of a double tap, session cookie and all. */
const SECOND_TAP_SECONDS = 3;

export async function readWait(ctx: Context, owner: string): Promise<CodeWait> {
  const now = ctx.clock.now();
  const row = await ctx.db.models.signIn.findFirst({ where: { browserHash: owner, expiresAt: { gt: now } } });
  if (!row?.sealed) {
    const blank = { codeHash: null, codes: null, wrongTries: 0, lastSubmit: null, waitsOn: null };
    return { ...blank, owner, email: undefined, expiresAt: now };
  }
  const { email } = ctx.keyring.open<{ email: string }>(owner, row.sealed);
  return { ...row, owner, email, codes: row.codes as SentCode[] | null };
}

/** The lock is not on the row, so that a post which is refused need not make one. */
export async function lockWait(ctx: Context, owner: string): Promise<CodeWait> {
  await ctx.db.rows(sql`SELECT pg_advisory_xact_lock(hashtextextended(${`sign-in ${owner}`}, 0))::text`);
  return readWait(ctx, owner);
}

export function isOutOfTries({ wrongTries }: CodeWait): boolean {
  return wrongTries >= MOST_WRONG_CODES;
}

/** Starts or lengthens the wait. Wrong tries survive a resend. */
export async function storeWait(
  ctx: Context,
  before: CodeWait,
  email: string,
  expiresAt: Date,
  changes: Issued["changes"] | { waitsOn: string },
): Promise<void> {
  const { owner: browserHash } = before;
  const goesOn = before.email === email && !isOutOfTries(before);
  const data = {
    ...(!goesOn && { codeHash: null, codes: [], lastSubmit: null }),
    waitsOn: null,
    ...changes,
    sealed: ctx.keyring.seal(browserHash, { email }),
    wrongTries: goesOn ? before.wrongTries : 0,
    challenge: null,
    expiresAt,
  };
  await ctx.db.models.signIn.upsert({ where: { browserHash }, create: { ...data, browserHash }, update: data });
}

export async function noteWrongCode(
  ctx: Context,
  { owner }: CodeWait,
  { problem, changes }: { problem: Problem; changes?: Pick<CodeWait, "wrongTries" | "lastSubmit"> },
): Promise<{ problem: Problem }> {
  const ending = problem === "too-many-codes" && { codeHash: null, waitsOn: null };
  if (changes)
    await ctx.db.models.signIn.updateMany({ where: { browserHash: owner }, data: { ...changes, ...ending } });
  return { problem };
}

/** The same codes, as they are once used. */
export function usedUp(ctx: Context, codes: SentCode[]): SentCode[] {
  const soon = addSeconds(ctx.clock.now(), SECOND_TAP_SECONDS).getTime();
  return codes.map((sent) => ({ ...sent, until: Math.min(sent.until, soon) }));
}

export async function endWait(ctx: Context, wait: CodeWait): Promise<void> {
  const soon = addSeconds(ctx.clock.now(), SECOND_TAP_SECONDS);
  await ctx.db.models.signIn.updateMany({
    where: { browserHash: wait.owner, expiresAt: { gt: soon } },
    data: { codes: usedUp(ctx, sentCodes(wait)), wrongTries: 0, expiresAt: soon },
  });
}
