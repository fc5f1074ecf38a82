import { assertionOptions, verifyAssertion } from "../passkeys/assertion.ts";
import type { SqlContext } from "../platform/context.ts";
import { checkNumber } from "./magic-link.ts";
import type { Proof } from "./proof.ts";
import { confirmWith, enrolmentProof, type Outcome, press, type Session, save, type Visitor } from "./session.ts";

function withPasskeys({ eligible }: Session): string[] {
  return eligible.filter((record) => record.credentialIds.length > 0).map((record) => record.ir);
}

/** "Use passkey", first half. */
export function beginAssertion(outer: SqlContext, visitor: Visitor, number: string): Promise<Outcome> {
  return press(outer, visitor, async (ctx, session) => {
    if (withPasskeys(session).length === 0) return { problem: "no-passkey" };
    if (session.method === "passkey-register" && !session.visitorHash) return { problem: "needs-cookies" };
    const refusal = await checkNumber(ctx, session, number);
    if (refusal) return refusal;
    const options = await assertionOptions(ctx, withPasskeys(session));
    await save(ctx, session, { challenge: options.challenge });
    return { options };
  });
}

/** "Use passkey", second half. */
export function finishAssertion(outer: SqlContext, visitor: Visitor, answer: unknown): Promise<Outcome> {
  return press(outer, visitor, async (ctx, session) => {
    const asserted =
      session.challenge && (await verifyAssertion(ctx, answer, session.challenge, withPasskeys(session)));
    if (!asserted) return save(ctx, session, { challenge: null }).then((): Outcome => ({ problem: "passkey-refused" }));
    const proof: Proof = { ...asserted, factor: "passkey" };
    // In an enrolment this is the proof. After the proof, it is a device that turned out to hold a passkey already.
    if (session.method !== "passkey-register" || enrolmentProof(session)) return confirmWith(ctx, session, proof);
    await save(ctx, session, { proof, browserHash: session.visitorHash, challenge: null });
    return {};
  });
}
