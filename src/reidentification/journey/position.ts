import type { Addressee } from "../../identity/meter.ts";
import { passkeysFor } from "../../passkeys/answering.ts";
import type { SqlContext } from "../../platform/context.ts";
import { methodTable } from "../methods.ts";
import { addresseeOf, onlyPersonOf, type Proven, provenBy } from "../proof.ts";
import { stateAt } from "../states.ts";
import type { Request } from "./request.ts";
import type { Ending, Progress, StepName } from "./steps.ts";

/** Where an open request stands for one browser. */
export type Position = {
  step: StepName;
  progress: Progress;
  /** The proof that this browser holds: the link, one that it gave earlier, or leave to make a first enrolment. */
  held: Proven | undefined;
  /** What the codes that still work would prove. */
  awaited: Proven | undefined;
  /** Whom a new code would go to. */
  addressee: Addressee | undefined;
};

export function endingOf(request: Request, now: Date): Ending | undefined {
  const { status, reason } = stateAt(now, request);
  if (status === "confirmed") return "confirmed";
  if (reason) return reason;
  if (request.mpxn !== null && request.eligible.length === 0) return "record-ended";
  return request.companyActive ? undefined : "unavailable";
}

/** The one place where a step is worked out from what is stored. */
export async function positionOf(ctx: SqlContext, request: Request): Promise<Position> {
  const { mailsLink, stepAt } = methodTable[request.method];
  const { proof, mailedProof, sameBrowser, eligible, emailFallback } = request;
  const ownProof = sameBrowser || proof?.factor === "first-enrolment" ? proof : null;
  const held = await provenBy(ctx, mailsLink ? mailedProof : ownProof, eligible);
  const hasLiveCode = request.challenge.codes.some(({ until }) => until > ctx.clock.now().getTime());
  const awaited = hasLiveCode ? await provenBy(ctx, mailedProof, eligible) : undefined;
  const addressee = addresseeOf(eligible, onlyPersonOf(request));
  const progress: Progress = {
    provedBy: held?.proof.factor,
    awaitsCode: awaited !== undefined,
    hasEmail: addressee !== undefined,
    // It costs a query, and a link's page has no button that needs it.
    hasPasskey: !mailsLink && (await passkeysFor(ctx, eligible, onlyPersonOf(request))).length > 0,
    emailFallback,
    asksConsent: request.asksConsent,
    hasHome: request.homes?.length !== 0,
  };
  return { step: stepAt(progress), progress, held, awaited, addressee };
}
