import type { PublicKeyCredentialRequestOptionsJSON } from "@simplewebauthn/server";
import { emailHashes } from "../identity/personal.ts";
import { codesArePaused, hashCode, MOST_WRONG_CODES, tryCode, typedDigits } from "../mail/codes.ts";
import { mailBudget, mailJob } from "../mail/queue.ts";
import { jobWrite, wakeAfterCommit } from "../outbox/jobs.ts";
import { assertionOptions, verifyAssertion } from "../passkeys/assertion.ts";
import { isEmail, normaliseEmail } from "../platform/addresses.ts";
import { spend } from "../platform/budgets.ts";
import { addSeconds, MINUTE } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { SignIn } from "../platform/generated/client.ts";
import { newCode, newSecret, sha256 } from "../platform/ids.ts";
import type { Language, Problem } from "../text/index.ts";
import { signInEmail } from "./emails.ts";
import { openSession } from "./sessions.ts";

export type SignInResult = { sessionId?: string; problem?: Problem };

/** `form` is a random value from the page that asked, which shows a double click for what it is. */
export type Typed = { email: string; form?: string };

const SIGN_IN_SECONDS = 15 * MINUTE;
/** The browser drops the answer to the first press of a double click, session cookie and all. */
const SECOND_PRESS_SECONDS = 3;

/** This browser's attempt, locked, or a fresh one. */
async function lockSignIn(ctx: Context, browser: string): Promise<SignIn & Partial<Typed>> {
  const browserHash = sha256(browser);
  const now = ctx.clock.now();
  const blank = {
    sealed: null,
    codeHash: null,
    challenge: null,
    wrongTries: 0,
    expiresAt: addSeconds(now, SIGN_IN_SECONDS),
  };
  await ctx.db.rows(sql`
    INSERT INTO sign_ins (browser_hash, wrong_tries, expires_at) VALUES (${browserHash}, 0, ${blank.expiresAt})
    ON CONFLICT (browser_hash) DO UPDATE SET wrong_tries = sign_ins.wrong_tries`);
  const row = await ctx.db.models.signIn.findUniqueOrThrow({ where: { browserHash } });
  if (row.expiresAt <= now) return ctx.db.models.signIn.update({ where: { browserHash }, data: blank });
  return row.sealed ? { ...row, ...ctx.keyring.open<Typed>(browserHash, row.sealed) } : row;
}

/** The address that this browser is expecting a code at. */
export async function awaitedAddress(ctx: Context, browser: string): Promise<string | undefined> {
  const row = await ctx.db.models.signIn.findUnique({ where: { browserHash: sha256(browser) } });
  return row?.sealed && row.expiresAt > ctx.clock.now()
    ? ctx.keyring.open<Typed>(row.browserHash, row.sealed).email
    : undefined;
}

/**
 * An unknown address takes the same steps as a known one, spends the same budgets and gets the same answers. Only the
 * mail is left out. Without `typed`, a new code goes to the address given before.
 */
export function sendSignInCode(
  outer: Context,
  browser: string,
  typed: Typed | undefined,
  language: Language,
): Promise<SignInResult> {
  return inTransaction(outer, async (ctx) => {
    const signIn = await lockSignIn(ctx, browser);
    const email = typed === undefined ? signIn.email : normaliseEmail(typed.email);
    if (email === undefined) return { problem: "code-expired" };
    if (!isEmail(email)) return { problem: "email-format" };
    const expiresAt = addSeconds(ctx.clock.now(), SIGN_IN_SECONDS);
    // A double click would otherwise send two codes, and spoil the first to arrive.
    if (typed?.form && typed.form === signIn.form && email === signIn.email && signIn.codeHash) return {};
    if (await codesArePaused(ctx, email)) return { problem: "codes-paused" };
    if (!(await spend(ctx, mailBudget(ctx, "account", email)))) return { problem: "too-many-emails" };

    const { browserHash } = signIn;
    const code = newCode();
    const hashes = emailHashes(ctx, email);
    const isKnown = sql`(
      EXISTS (SELECT FROM identity_records WHERE email_hash = ANY (${hashes}::text[]))
      OR EXISTS (SELECT FROM access_records WHERE customer_hash = ANY (${hashes}::text[])))`;
    const job = jobWrite(ctx, mailJob({ to: email, letter: signInEmail(language, code) }, expiresAt), isKnown);
    const queued = await ctx.db.rows(sql`${job} RETURNING id`);
    await ctx.db.models.signIn.update({
      where: { browserHash },
      data: {
        sealed: ctx.keyring.seal(browserHash, { email, form: typed?.form } satisfies Typed),
        codeHash: hashCode(ctx, browserHash, queued.length > 0 ? code : newSecret()),
        wrongTries: email === signIn.email ? signIn.wrongTries : 0,
        expiresAt,
      },
    });
    wakeAfterCommit(ctx, "mail");
    return {};
  });
}

export function signInByCode(outer: Context, browser: string, typed: string): Promise<SignInResult> {
  return inTransaction(outer, async (ctx) => {
    const { browserHash, email, codeHash, wrongTries, expiresAt } = await lockSignIn(ctx, browser);
    if (!email || !codeHash) return { problem: "code-expired" };
    const code = typedDigits(typed, 6);
    if (!code) return { problem: "code-format" };
    const result = await tryCode(ctx, { owner: browserHash, email, codeHash }, code);
    if (result === "paused") return { problem: "codes-paused" };
    if (result === "wrong" && wrongTries + 1 < MOST_WRONG_CODES) {
      await ctx.db.models.signIn.update({ where: { browserHash }, data: { wrongTries: wrongTries + 1 } });
      return { problem: "wrong-code" };
    }
    if (result === "wrong")
      return ctx.db.models.signIn
        .delete({ where: { browserHash } })
        .then((): SignInResult => ({ problem: "too-many-codes" }));
    const soon = addSeconds(ctx.clock.now(), SECOND_PRESS_SECONDS);
    await ctx.db.models.signIn.update({
      where: { browserHash },
      data: { wrongTries: 0, expiresAt: soon < expiresAt ? soon : expiresAt },
    });
    return { sessionId: await openSession(ctx, { email }) };
  });
}

export function beginPasskeySignIn(
  outer: Context,
  browser: string,
): Promise<{ options: PublicKeyCredentialRequestOptionsJSON }> {
  return inTransaction(outer, async (ctx) => {
    const { browserHash } = await lockSignIn(ctx, browser);
    const options = await assertionOptions(ctx, "any");
    // Any code is dropped, or the new deadline would lengthen its life.
    const expiresAt = addSeconds(ctx.clock.now(), SIGN_IN_SECONDS);
    await ctx.db.models.signIn.update({
      where: { browserHash },
      data: { challenge: options.challenge, codeHash: null, expiresAt },
    });
    return { options };
  });
}

export function signInByPasskey(outer: Context, browser: string, answer: unknown): Promise<SignInResult> {
  return inTransaction(outer, async (ctx) => {
    const { browserHash, challenge } = await lockSignIn(ctx, browser);
    await ctx.db.models.signIn.update({ where: { browserHash }, data: { challenge: null } });
    const asserted = challenge && (await verifyAssertion(ctx, answer, challenge, "any"));
    return asserted
      ? { sessionId: await openSession(ctx, { credentialId: asserted.credentialId }) }
      : { problem: "passkey-refused" };
  });
}
