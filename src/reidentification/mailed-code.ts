import { randomInt } from "node:crypto";
import { type Addressee, addresseeAmong } from "../identity/meter.ts";
import { lastFour } from "../identity/mpxn.ts";
import { codesArePaused, hashCode, MOST_WRONG_CODES, tryCode, typedDigits } from "../mail/codes.ts";
import { mailBudget, mailJob } from "../mail/queue.ts";
import { jobWrite, wakeAfterCommit } from "../outbox/jobs.ts";
import { audit } from "../platform/audit.ts";
import { spend } from "../platform/budgets.ts";
import { addSeconds, MINUTE } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";
import { newCode, newId } from "../platform/ids.ts";
import { codeEmail } from "./emails.ts";
import { emailProof, provenRecord } from "./proof.ts";
import { confirmWith, type Outcome, press, type Session, save, type Visitor, wrongAnswer } from "./session.ts";

const SECONDS_WITH_A_CODE = 15 * MINUTE;

/** Who would get a code, where this session offers one. */
export function codeAddressee(session: Session): Addressee | undefined {
  const offered =
    session.method === "passkey-register" || (session.method === "passkey-assert" && session.emailFallback);
  return offered ? addresseeAmong(session.eligible) : undefined;
}

/** The address that holds a code which would still work. */
export function awaitedCodeAddress(session: Session): string | undefined {
  return session.codeHash ? provenRecord(session.mailedProof, session.eligible)?.email : undefined;
}

/** "Email me a code". A double click on the first one would otherwise send two codes, and spoil the first to arrive. */
export function sendCode(outer: SqlContext, visitor: Visitor, again: boolean): Promise<Outcome> {
  return press(outer, visitor, async (ctx, session) => {
    const record = codeAddressee(session);
    if (!record || (!again && awaitedCodeAddress(session))) return {};
    if (await codesArePaused(ctx, record.email)) return { problem: "codes-paused" };
    if (!(await spend(ctx, mailBudget(ctx, session.duid, record.email)))) return { problem: "too-many-emails" };

    const { tokenRef, company, mpxn } = session;
    const [code, mailJobId] = [newCode(), newId("job")];
    const extended = addSeconds(session.createdAt, SECONDS_WITH_A_CODE);
    const expiresAt = extended > session.expiresAt ? extended : session.expiresAt;
    const letter = codeEmail({
      language: visitor.language ?? session.language ?? "en",
      company,
      meter: lastFour(mpxn),
      code,
      tokenRef,
      asksConsent: false,
      otherMeters: 0,
      seconds: SECONDS_WITH_A_CODE,
      nth: randomInt(1, 256),
    });
    await ctx.db.rows(
      jobWrite(ctx, mailJob({ to: record.email, letter, tokenRef }, expiresAt, record.ir), undefined, mailJobId),
    );
    const codeHash = hashCode(ctx, tokenRef, code);
    await save(ctx, session, { codeHash, mailedProof: emailProof(record), expiresAt, mailJobId, mailFailed: false });
    await audit(ctx, "customer", "reidentification.code-sent", tokenRef);
    wakeAfterCommit(ctx, "mail");
    return {};
  });
}

/** "Continue". The code confirms a passkey-assert, and lets this browser register in a passkey-register. */
export function checkCode(outer: SqlContext, visitor: Visitor, typed: string): Promise<Outcome> {
  return press(outer, visitor, async (ctx, session) => {
    const { tokenRef, codeHash, mailedProof, visitorHash } = session;
    const email = awaitedCodeAddress(session);
    if (!email || !codeHash || !mailedProof) return {};
    const code = typedDigits(typed, 6);
    if (!code) return { problem: "code-format" };
    if (session.method === "passkey-register" && !visitorHash) return { problem: "needs-cookies" };

    const result = await tryCode(ctx, { owner: tokenRef, email, codeHash }, code);
    if (result === "paused") return { problem: "codes-paused" };
    if (result === "wrong") return wrongAnswer(ctx, session, MOST_WRONG_CODES, "wrong-code");
    if (session.method === "passkey-assert") return confirmWith(ctx, session, mailedProof);
    await save(ctx, session, { proof: mailedProof, browserHash: visitorHash, codeHash: null });
    return {};
  });
}
