// The mailed-code step, shared by the journeys and the account's sign-in. The caller locks and stores the state.
import { type Budget, refund, spend, waitFor } from "../platform/budgets.ts";
import { addSeconds, DAY, MINUTE } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";
import { newCode, newSecret } from "../platform/ids.ts";
import type { Problem } from "../text/index.ts";

export const CODE_SECONDS = 15 * MINUTE;
export const MOST_WRONG_CODES = 5;
/** Each code that works adds to a guess's chance, so only this many do at once. */
export const MOST_LIVE_CODES = 5;

/** `until` is in milliseconds. */
export type SentCode = { hash: string; until: number };

export type CodeSession = {
  /** Names the session, so that its codes are good nowhere else. */
  id: string;
  /** Where they have gone, if anywhere. */
  email: string | undefined;
  codes: SentCode[];
  codesSent: number;
  wrongTries: number;
  /** See `fingerprintOf`. */
  lastSubmit: string | null;
};

/** Typed or pasted digits, without the spaces and dashes that come with them. Undefined unless there are `length`. */
export function typedDigits(typed: string, length: number): string | undefined {
  const digits = typed.normalize("NFKC").replace(/[\s\p{Pd}\p{Cf}]/gu, "");
  return /^\d+$/.test(digits) && digits.length === length ? digits : undefined;
}

/** `form` is random for each drawing of a page, so the same form with the same value is a double tap. */
export function fingerprintOf(ctx: SqlContext, form: string | undefined, value: string): string | null {
  return form ? ctx.keyring.hash(`submit ${form} ${value}`) : null;
}

export function isRepeat({ lastSubmit }: CodeSession, fingerprint: string | null): boolean {
  return fingerprint !== null && fingerprint === lastSubmit;
}

export function hashCode(ctx: SqlContext, owner: string, code: string): string {
  return ctx.keyring.hash(`code ${owner} ${code}`);
}

export function findCode(ctx: SqlContext, { id, codes }: CodeSession, typed: string): SentCode | undefined {
  return codes.findLast(({ hash }) => ctx.keyring.matches(hash, `code ${id} ${typedDigits(typed, 6)}`));
}

function wrongCodeBudget(ctx: SqlContext, email: string): Budget {
  return { ids: ctx.keyring.hashes(`wrong-codes ${email}`), limit: 10, periodSeconds: DAY };
}

/** True if no more than `spare` of the day's wrong tries are left. */
async function codesArePaused(ctx: SqlContext, email: string, spare = 0): Promise<boolean> {
  const budget = wrongCodeBudget(ctx, email);
  return (await waitFor(ctx, { ...budget, limit: budget.limit - spare })) > 0;
}

export type CodeOrder = {
  to: string;
  form?: string;
  /** The latest that the session may last. The code then lasts less than CODE_SECONDS, and its mail says so. */
  notAfter?: Date;
  /** Charges the mail to its budget. False if nothing is left. */
  charge(): Promise<boolean>;
  /** Queues the mail. False if it was left out, as for an unknown address: all else is the same, but no code works. */
  queue(code: string, seconds: number, until: Date, nth: number): Promise<boolean>;
};

/** With `changes`, store them and keep the session open to `until`. With nothing at all, it was a double tap. */
export type Issued = {
  problem?: Problem;
  changes?: Pick<CodeSession, "codes" | "codesSent" | "lastSubmit">;
  until?: Date;
};

/** "Email me a code". Earlier codes to the same address go on working, since their mail may be the one that is read. */
export async function issueCode(ctx: SqlContext, session: CodeSession, order: CodeOrder): Promise<Issued> {
  const lastSubmit = fingerprintOf(ctx, order.form, order.to);
  const earlier = session.email === order.to ? session.codes : [];
  if (earlier.length > 0 && isRepeat(session, lastSubmit)) return {};

  const now = ctx.clock.now();
  const left = order.notAfter ? Math.floor((order.notAfter.getTime() - now.getTime()) / 1000) : CODE_SECONDS;
  if (left < MINUTE) return { problem: "too-late-for-code" };
  if (await codesArePaused(ctx, order.to)) return { problem: "codes-paused" };
  if (!(await order.charge()))
    return { problem: earlier.some(({ until }) => until > now.getTime()) ? "no-more-codes" : "too-many-emails" };

  const [code, seconds] = [newCode(), Math.min(left, CODE_SECONDS)];
  const [until, nth] = [addSeconds(now, seconds), session.codesSent + 1];
  const hash = hashCode(ctx, session.id, (await order.queue(code, seconds, until, nth)) ? code : newSecret());
  const codes = [...earlier, { hash, until: until.getTime() }].slice(-MOST_LIVE_CODES);
  return { changes: { codes, codesSent: nth, lastSubmit }, until };
}

/** No problem means that the code is right. After `too-many-codes`, end the session. Store `changes` in any case. */
export type Checked = { problem?: Problem; changes?: Pick<CodeSession, "wrongTries" | "lastSubmit"> };

/** "Continue". The try is counted first and given back if it was no guess, so guesses made in parallel all count. */
export async function checkCode(ctx: SqlContext, session: CodeSession, typed: string, form?: string): Promise<Checked> {
  const { codes, email } = session;
  if (!email || codes.length === 0) return { problem: "code-expired" };
  const code = typedDigits(typed, 6);
  if (!code) return { problem: "code-format" };
  const lastSubmit = fingerprintOf(ctx, form, code);
  if (isRepeat(session, lastSubmit)) return { problem: await afterWrong(ctx, email, session.wrongTries) };

  const budget = wrongCodeBudget(ctx, email);
  if (!(await spend(ctx, budget))) return { problem: "codes-paused" };
  const sent = findCode(ctx, session, code);
  if (sent) {
    await refund(ctx, budget);
    return sent.until > ctx.clock.now().getTime() ? {} : { problem: "code-too-old" };
  }
  const wrongTries = session.wrongTries + 1;
  return { problem: await afterWrong(ctx, email, wrongTries), changes: { wrongTries, lastSubmit } };
}

async function afterWrong(ctx: SqlContext, email: string, wrongTries: number): Promise<Problem> {
  if (wrongTries >= MOST_WRONG_CODES) return "too-many-codes";
  if (await codesArePaused(ctx, email)) return "codes-paused";
  return wrongTries === MOST_WRONG_CODES - 1 || (await codesArePaused(ctx, email, 1)) ? "one-more-try" : "wrong-code";
}
