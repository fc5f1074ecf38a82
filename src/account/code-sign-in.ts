import { accessKnowsSql } from "../access/ownership.ts";
import { emailHashes } from "../identity/personal.ts";
import { CODE_SECONDS, checkCode, issueCode, typedDigits } from "../mail/codes.ts";
import { mailJob } from "../mail/queue.ts";
import { jobWrite, wakeAfterCommit } from "../outbox/jobs.ts";
import { ensurePerson } from "../people/people.ts";
import { isEmail, mailboxOf, normaliseEmail } from "../platform/addresses.ts";
import { spend } from "../platform/budgets.ts";
import { addSeconds } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { newSecret, sha256 } from "../platform/ids.ts";
import type { Language, Problem } from "../text/index.ts";
import { codesFor, shareCode, signInBudget, trimSignIns, useSharedCode } from "./address-codes.ts";
import { endWait, isOutOfTries, lockWait, noteWrongCode, readWait, storeWait } from "./code-wait.ts";
import { signInEmail } from "./emails.ts";
import { openSession, type SignInResult } from "./sessions.ts";

/** Without `email`, a new code goes to the address given before. `form` is random for each drawing of the page. */
export type CodeRequest = { email?: string; form?: string };

/** The address that a code is expected at, and how many were sent for this browser. */
export type Awaited = { email: string; sent: "one" | "several" | "none" };

export async function awaitedCode(ctx: Context, browser: string): Promise<Awaited | undefined> {
  const { email, codeHash, codes, waitsOn } = await readWait(ctx, sha256(browser));
  if (!email || !(codeHash || waitsOn)) return undefined;
  return { email, sent: waitsOn ? "none" : (codes?.length ?? 1) > 1 ? "several" : "one" };
}

function isKnownSql(ctx: Context, email: string): Sql {
  const hashes = emailHashes(ctx, email);
  return sql`(
    EXISTS (SELECT FROM identity_records WHERE email_hash = ANY (${hashes}::text[]))
    OR EXISTS (SELECT FROM people WHERE email_hash = ANY (${hashes}::text[]))
    OR EXISTS (SELECT FROM former_addresses WHERE email_hash = ANY (${hashes}::text[]))
    OR ${accessKnowsSql(hashes)})`;
}

async function queueIfKnown(ctx: Context, to: string, language: Language, code: string, until: Date): Promise<boolean> {
  const job = jobWrite(ctx, mailJob({ to, letter: signInEmail(language, code) }, until), isKnownSql(ctx, to));
  const isKnown = (await ctx.db.rows(sql`${job} RETURNING id`)).length > 0;
  await shareCode(ctx, to, isKnown ? code : newSecret(), until);
  wakeAfterCommit(ctx, "mail");
  return isKnown;
}

/**
 * An unknown address takes the same steps as a known one, spends the same budgets and gets the same answers. Only the
 * mail is left out. After `too-many-emails` the browser waits for a code all the same.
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
    const wait = await lockWait(ctx, sha256(browser));
    const to = typed ? mailboxOf(typed) : wait.email;
    if (!to) return { problem: "code-expired" };
    const budget = signInBudget(ctx, to);
    const { problem, changes, until } = await issueCode(ctx, wait, {
      to,
      form: request.form,
      charge: () => spend(ctx, budget),
      queue: (code, _, expiry) => queueIfKnown(ctx, to, language, code, expiry),
    });
    const waitsOn = problem === "too-many-emails" || problem === "no-more-codes" ? budget.ids[0] : undefined;
    if (waitsOn) await storeWait(ctx, wait, to, addSeconds(ctx.clock.now(), CODE_SECONDS), { waitsOn });
    else if (until) await storeWait(ctx, wait, to, until, changes);
    else return { problem };
    await trimSignIns(ctx, waitsOn ?? null);
    return waitsOn ? { problem: "too-many-emails" } : {};
  });
}

export function signInByCode(outer: Context, browser: string, typed: string, form?: string): Promise<SignInResult> {
  return inTransaction(outer, async (ctx) => {
    const wait = await lockWait(ctx, sha256(browser));
    if (!wait.email) return { problem: "code-expired" };
    if (isOutOfTries(wait)) return { problem: "too-many-codes" };
    const { problem, changes } = await checkCode(ctx, await codesFor(ctx, wait), typed, form);
    if (problem) return noteWrongCode(ctx, wait, { problem, changes });
    await endWait(ctx, wait);
    await useSharedCode(ctx, wait.email, typed);
    // Both taps of a double tap come to the same session.
    const sessionId = ctx.keyring.hash(`session ${browser} ${wait.email} ${typedDigits(typed, 6)}`);
    await openSession(ctx, sessionId, { person: await ensurePerson(ctx, wait.email) });
    return { sessionId };
  });
}
