import { CODE_SECONDS, issueCode, typedDigits } from "../mail/codes.ts";
import { mailJob } from "../mail/queue.ts";
import { jobWrite, wakeAfterCommit } from "../outbox/jobs.ts";
import { isKnownSql } from "../people/store.ts";
import { isEmail, mailboxOf, normaliseEmail } from "../platform/addresses.ts";
import { spend } from "../platform/budgets.ts";
import { addSeconds } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { newSecret, sha256 } from "../platform/ids.ts";
import { lockChallenge, readChallenge } from "../sessions/challenges.ts";
import type { Language, Problem } from "../text/index.ts";
import { enterSignInCode, shareCode, signInBudget, trimSignIns } from "./address-codes.ts";
import { type Awaited, awaitedOf, storeWait } from "./code-wait.ts";
import { signInEmail } from "./emails.ts";
import { newSignInLink } from "./link-sign-in.ts";
import { openMailboxSession, type SignInResult } from "./sessions.ts";

/** Without `email`, a new code goes to the address given before. `form` is random for each drawing of the page. */
export type CodeRequest = { email?: string; form?: string };

export async function awaitedCode(ctx: Context, browser: string): Promise<Awaited | undefined> {
  return awaitedOf(await readChallenge(ctx, "sign-in", sha256(browser)));
}

async function queueIfKnown(
  ctx: Context,
  to: string,
  language: Language,
  until: Date,
  code?: string,
): Promise<boolean> {
  const email = signInEmail(language, await newSignInLink(ctx, to, until), code);
  const job = jobWrite(ctx, mailJob({ to, email }, until), isKnownSql(ctx, to));
  const isKnown = (await ctx.db.rows(sql`${job} RETURNING id`)).length > 0;
  await shareCode(ctx, to, isKnown && code ? code : newSecret(), until);
  wakeAfterCommit(ctx, "mail");
  return isKnown;
}

/**
 * An unknown address takes the same steps as a known one, spends the same budgets and gets the same answers. Only the
 * mail is left out. After `too-many-emails` the browser waits for a code all the same. After `codes-paused` the
 * mail has only its link.
 */
export async function sendSignInCode(
  outer: Context,
  browser: string,
  request: CodeRequest,
  language: Language,
): Promise<{ problem?: Problem }> {
  const typed = request.email === undefined ? undefined : normaliseEmail(request.email);
  if (typed !== undefined && !isEmail(typed)) return { problem: "email-format" };
  return inTransaction(outer, async (ctx) => {
    const wait = await lockChallenge(ctx, "sign-in", sha256(browser));
    const to = typed ? mailboxOf(typed) : wait.email;
    if (!to) return { problem: "code-expired" };
    const budget = signInBudget(ctx, to);
    const { problem, changes, until } = await issueCode(ctx, wait, {
      to,
      form: request.form,
      charge: () => spend(ctx, budget),
      queue: (code, _, expiry) => queueIfKnown(ctx, to, language, expiry, code),
    });
    if (problem === "codes-paused" && (await spend(ctx, budget))) {
      await queueIfKnown(ctx, to, language, addSeconds(ctx.clock.now(), CODE_SECONDS));
      await trimSignIns(ctx, undefined);
    }
    const waitsOn = problem === "too-many-emails" || problem === "no-more-codes" ? budget.ids[0] : undefined;
    if (waitsOn) await storeWait(ctx, wait, to, { waitsOn, expiresAt: addSeconds(ctx.clock.now(), CODE_SECONDS) });
    else if (until) await storeWait(ctx, wait, to, { ...changes, expiresAt: until });
    else return { problem };
    await trimSignIns(ctx, waitsOn);
    return waitsOn ? { problem: "too-many-emails" } : {};
  });
}

export function signInByCode(outer: Context, browser: string, typed: string, form?: string): Promise<SignInResult> {
  return inTransaction(outer, async (ctx) => {
    const wait = await lockChallenge(ctx, "sign-in", sha256(browser));
    if (!wait.email) return { problem: "code-expired" };
    const problem = await enterSignInCode(ctx, wait, { email: wait.email, typed, form });
    if (problem) return { problem };
    // Both taps of a double tap come to the same session.
    const sessionId = ctx.keyring.hash(`session ${browser} ${wait.email} ${typedDigits(typed, 6)}`);
    return (await openMailboxSession(ctx, sessionId, wait.email)) ? { sessionId } : { problem: "code-expired" };
  });
}
