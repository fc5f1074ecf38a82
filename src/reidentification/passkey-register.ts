import type { Occupant } from "../identity/meter.ts";
import { enrol, registrationOptions } from "../passkeys/registration.ts";
import type { SqlContext } from "../platform/context.ts";
import type { Language } from "../text/index.ts";
import { checkNumber } from "./magic-link.ts";
import { type Proof, provenRecord } from "./proof.ts";
import { confirmWith, enrolmentProof, type Outcome, press, type Session, save, type Visitor } from "./session.ts";

/** A meter number is printed on every bill, so nobody registers without a link, a code or a passkey behind them. */
function proofToEnrol(session: Session): { proof: Proof; record: Occupant } | undefined {
  if (session.method === "passkey-register") return enrolmentProof(session);
  const record = session.method === "magic-link" ? provenRecord(session.mailedProof, session.eligible) : undefined;
  return record && session.mailedProof ? { proof: session.mailedProof, record } : undefined;
}

function languageOf(visitor: Visitor, session: Session): Language {
  return visitor.language ?? session.language ?? "en";
}

/** "Create passkey" and "Confirm and create a passkey", first half. No challenge exists until the number has matched. */
export function beginRegistration(outer: SqlContext, visitor: Visitor, number: string): Promise<Outcome> {
  return press(outer, visitor, async (ctx, session) => {
    const proven = proofToEnrol(session);
    if (!proven) return { problem: "needs-proof" };
    const refusal = await checkNumber(ctx, session, number);
    if (refusal) return refusal;
    const options = await registrationOptions(ctx, proven.record, languageOf(visitor, session));
    await save(ctx, session, { challenge: options.challenge });
    return { options };
  });
}

/** The second half. A registration that fails leaves the request open. */
export function finishRegistration(outer: SqlContext, visitor: Visitor, answer: unknown): Promise<Outcome> {
  return press(outer, visitor, async (ctx, session) => {
    const proven = proofToEnrol(session);
    if (!proven) return { problem: "needs-proof" };
    const { proof, record } = proven;
    const { challenge, company } = session;
    const credentialId =
      challenge && (await enrol(ctx, record, { answer, challenge, company, language: languageOf(visitor, session) }));
    if (!credentialId)
      return save(ctx, session, { challenge: null }).then((): Outcome => ({ problem: "passkey-not-saved" }));
    // A first enrolment has no other factor, so from here it stands or falls with the new passkey.
    return confirmWith(ctx, session, proof.factor === "first-enrolment" ? { ...proof, credentialId } : proof, record);
  });
}
