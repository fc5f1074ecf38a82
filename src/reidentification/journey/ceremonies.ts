import { passkeysFor } from "../../passkeys/answering.ts";
import { assertionOptions, verifyAssertion } from "../../passkeys/assertion.ts";
import { enrol, registrationOptions } from "../../passkeys/registration.ts";
import { CEREMONY_TIMEOUT_MS, type CeremonyOptions } from "../../passkeys/webauthn.ts";
import { addSeconds } from "../../platform/clock.ts";
import type { SqlContext } from "../../platform/context.ts";
import { takeChallenge, withChallenge } from "../../sessions/ceremonies.ts";
import type { Problem } from "../../text/index.ts";
import { holderFor, passkeyProof } from "../proof.ts";
import type { Action, Outcome, Submitted } from "./action.ts";
import { checkNumber } from "./number.ts";
import { provenBy } from "./position.ts";
import { extendedTo, save, saveTries } from "./request.ts";

/** For the options to reach the device, and its answer to come back. */
const TRAVEL_MS = 10_000;

/** A challenge is for one button of one request, and lasts only until an answer there is refused. */
function ownerOf({ button, request }: Submitted): string {
  return `${button} ${request.tokenRef} ${request.challenge.refusedAnswers}`;
}

/** The request stays open for as long as the device is given, or a passkey made at the last moment would be dead. */
async function begin(ctx: SqlContext, submitted: Submitted, asked: CeremonyOptions): Promise<Outcome> {
  const { request } = submitted;
  const options = withChallenge(ctx, ownerOf(submitted), asked);
  const now = ctx.clock.now();
  const deadlines = extendedTo(ctx, request, addSeconds(now, CEREMONY_TIMEOUT_MS / 1000));
  await save(ctx, request, deadlines);
  const left = Math.min(CEREMONY_TIMEOUT_MS, deadlines.expiresAt.getTime() - now.getTime());
  return { options: { ...options, timeout: Math.max(left - TRAVEL_MS, Math.floor(left / 2)) } };
}

/** The challenge is used up, and the request stays open. */
async function refuse(ctx: SqlContext, { request }: Submitted, problem: Problem): Promise<Outcome> {
  await saveTries(ctx, request, { refusedAnswers: request.challenge.refusedAnswers + 1 });
  return { problem };
}

/** Both halves of "Use passkey". No challenge exists until the number has matched. */
export const usePasskey: Action = async (ctx, submitted) => {
  const { request, answer } = submitted;
  const answering = await passkeysFor(ctx, request.eligible, request.personOnly);
  if (answer === undefined) {
    if (answering.length === 0) return { problem: "no-passkey" };
    return (await checkNumber(ctx, submitted)) ?? begin(ctx, submitted, await assertionOptions(ctx, answering));
  }
  const asserted = await takeChallenge(ctx, ownerOf(submitted), answer, (challenge) =>
    verifyAssertion(ctx, answer, challenge, answering),
  );
  if (!asserted?.credentialId) return refuse(ctx, submitted, asserted?.problem ?? "passkey-refused");
  return { proven: await provenBy(ctx, request, passkeyProof(answering, asserted.credentialId)) };
};

/** Both halves of "Create passkey". Nobody registers without a link, a code or a passkey behind them. */
export const createPasskey: Action = async (ctx, submitted) => {
  const { request, position, answer, chosenLanguage } = submitted;
  if (!position.held) return { problem: "needs-proof" };
  const { proof, record } = position.held;
  const holder = await holderFor(ctx, proof, record);
  const language = chosenLanguage ?? holder.person?.language ?? "en";
  if (answer === undefined) {
    const options = await registrationOptions(ctx, holder, submitted.shownIn ?? language);
    return options
      ? ((await checkNumber(ctx, submitted)) ?? begin(ctx, submitted, options))
      : { problem: "too-many-passkeys" };
  }
  const made = await takeChallenge(ctx, ownerOf(submitted), answer, async (challenge) => {
    const credentialId = await enrol(ctx, holder, { answer, challenge, company: request.company, language });
    return credentialId ? { credentialId } : undefined;
  });
  if (!made) return refuse(ctx, submitted, "passkey-not-saved");
  // A first enrolment has no other factor, so from here it stands or falls with the new passkey.
  return { proven: { record, proof: proof.factor === "first-enrolment" ? { ...proof, ...made } : proof } };
};
