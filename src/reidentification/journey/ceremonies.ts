import { giveUnowned } from "../../access/store.ts";
import { passkeysFor } from "../../passkeys/answering.ts";
import { assertionOptions, verifyAssertion } from "../../passkeys/assertion.ts";
import { enrol, registrationOptions } from "../../passkeys/registration.ts";
import { CEREMONY_TIMEOUT_MS, type CeremonyOptions } from "../../passkeys/webauthn.ts";
import { personById } from "../../people/store.ts";
import { addSeconds, type SqlContext } from "../../platform/index.ts";
import { takeChallenge, withChallenge } from "../../sessions/ceremonies.ts";
import type { Problem } from "../../text/index.ts";
import { onlyPersonOf, provenBy } from "../proof.ts";
import { save } from "../store.ts";
import type { Action, Outcome, Submitted } from "./action.ts";
import { checkNumber } from "./number.ts";
import { extendedTo, saveTries } from "./request.ts";

/** For the options to reach the device, and its answer to come back. */
const TRAVEL_MS = 10_000;

/** A challenge is for one button of one request, and lasts only until an answer there is refused. */
function challengeKeyOf({ button, request }: Submitted): string {
  return `${button} ${request.tokenRef} ${request.challenge.refusedAnswers}`;
}

/** The request stays open for as long as the device is given, or a passkey made at the last moment would be dead. */
async function begin(
  ctx: SqlContext,
  submitted: Submitted,
  asked: CeremonyOptions,
  userHandle?: string,
): Promise<Outcome> {
  const { request } = submitted;
  const options = withChallenge(ctx, challengeKeyOf(submitted), asked, userHandle);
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
  const answering = await passkeysFor(ctx, request.eligible, onlyPersonOf(request));
  if (answer === undefined) {
    if (answering.length === 0) return { problem: "no-passkey" };
    return (await checkNumber(ctx, submitted)) ?? begin(ctx, submitted, await assertionOptions(ctx, answering));
  }
  const asserted = await takeChallenge(ctx, challengeKeyOf(submitted), answer, (challenge) =>
    verifyAssertion(ctx, answer, challenge, answering),
  );
  if (!asserted?.passkey) return refuse(ctx, submitted, asserted?.problem ?? "passkey-refused");
  const { credentialId } = asserted.passkey;
  const ir = answering.find(({ passkey }) => passkey.credentialId === credentialId)?.record.ir ?? "";
  return { proven: await provenBy(ctx, { ir, factor: "passkey", credentialId }, request.eligible) };
};

/** Both halves of "Create passkey". Nobody registers without a link, a code or a passkey behind them. */
export const createPasskey: Action = async (ctx, submitted) => {
  const { request, position, answer, chosenLanguage } = submitted;
  const { held } = position;
  if (!held) return { problem: "needs-proof" };
  const language = chosenLanguage ?? (await personById(ctx, held.personId ?? ""))?.language ?? "en";
  if (answer === undefined) {
    const refusal = await checkNumber(ctx, submitted);
    if (refusal) return refusal;
    const options = await registrationOptions(ctx, held, submitted.shownIn ?? language);
    return options ? begin(ctx, submitted, options, options.user.id) : { problem: "too-many-passkeys" };
  }
  const made = await takeChallenge(ctx, challengeKeyOf(submitted), answer, (challenge, userHandle: string) =>
    enrol(ctx, held, {
      answer,
      challenge,
      userHandle,
      barredBy: held.passkey?.barredBy,
      company: request.company,
      language,
    }),
  );
  if (!made) return refuse(ctx, submitted, "passkey-not-saved");
  if (held.personId) return { proven: held };
  // A first enrolment has no other factor, so from here it stands or falls with the new passkey.
  const { credentialId, personId } = made;
  if (!held.record.personId) await giveUnowned(ctx, held.record, personId);
  return { proven: { ...held, personId, proof: { ...held.proof, credentialId } } };
};
