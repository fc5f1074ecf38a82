import { MOST_METERS, metersOf } from "../../access/consent-request.ts";
import { fullMeterAmong } from "../../access/store.ts";
import { readMeter } from "../../occupancy/store.ts";
import { unmark } from "../../people/marks.ts";
import { pluck, type SqlContext, sha256 } from "../../platform/index.ts";
import type { Problem } from "../../text/index.ts";
import { supersedeAfterNo } from "../answering.ts";
import { confirm } from "../confirmation.ts";
import type { Proven } from "../proof.ts";
import { openTerms } from "../row.ts";
import { save } from "../store.ts";
import { expire } from "../transitions.ts";
import type { Action, Outcome, Submission, Submitted } from "./action.ts";
import { createPasskey, usePasskey } from "./ceremonies.ts";
import { enterCode, sendCode } from "./code.ts";
import { checkNumber } from "./number.ts";
import { endingOf, positionOf } from "./position.ts";
import { type Browser, lockRequest, type Request, saveTries } from "./request.ts";
import { type Button, type ButtonName, type Ending, findButton, isStep, steps } from "./steps.ts";
import { wayBack } from "./way-back.ts";

const useHeldProof: Action = async (ctx, submitted) => {
  const { held } = submitted.position;
  if (held) return (await checkNumber(ctx, submitted)) ?? { proven: held };
  await expire(ctx, submitted.request, "record-ended", "service");
  return {};
};

/** `refuse` and `leave` need none: they only lead to an ending. */
const actions: Partial<Record<ButtonName, Action>> = {
  confirm: useHeldProof,
  keep: useHeldProof,
  "use-passkey": usePasskey,
  "create-passkey": createPasskey,
  "send-code": sendCode,
  "resend-code": sendCode,
  "check-code": enterCode,
};

/** A form that its step no longer offers just draws the page again. A ceremony's button has to be told why. */
const notOffered: Partial<Record<ButtonName, Problem>> = {
  "use-passkey": "no-passkey",
  "create-passkey": "needs-proof",
};

function isChoice(place: Button["leadsTo"]): place is "declined" | "refused" | "cancelled" {
  return place === "declined" || place === "refused" || place === "cancelled";
}

/** Whether a button asks for the ending that the request already has. Any other must be shown what stands instead. */
function asksFor(button: ButtonName, ending: Ending): boolean {
  if (button === "refuse") return ending === "refused";
  return button === "leave" ? ending === "declined" || ending === "cancelled" : ending === "confirmed";
}

/** Who ended a request. A browser that keeps no cookies is known by its form, so its double tap gets through too. */
function markOf({ cookieHash }: Request, { form }: Submission): string | null {
  return cookieHash ?? (form ? sha256(`form ${form}`) : null);
}

function finish(ctx: SqlContext, request: Request, ending: Ending): Outcome {
  const returnTo = wayBack(ctx, request, ending, true);
  return returnTo ? { finished: true, returnTo } : { finished: true };
}

/** Runs one button, if the request is still open and its step offers it. Submits at one meter take turns. */
export function submit(outer: SqlContext, browser: Browser, submission: Submission): Promise<Outcome> {
  return outer.db.sqlTransaction(async (db) => {
    const request = await lockRequest({ ...outer, db }, browser, submission.homes);
    if (!request) return {};
    // One moment for the whole submit, so that it cannot run out of time halfway.
    const now = outer.clock.now();
    const ctx = { ...outer, db, clock: { now: () => now } };

    const ending = endingOf(request, now);
    if (ending === "record-ended" && request.status === "pending") await expire(ctx, request, ending, "service");
    if (ending) {
      const isRepeat = request.browserHash !== null && request.browserHash === markOf(request, submission);
      return isRepeat && asksFor(submission.button, ending) ? finish(ctx, request, ending) : {};
    }

    const position = await positionOf(ctx, request);
    const button = findButton(position.step, position.progress, submission.button);
    const problem = position.progress.hasHome ? notOffered[submission.button] : "homes-changed";
    if (!button) return problem ? { problem } : {};
    const chosenLanguage = browser.language ?? request.language;
    return follow(ctx, button.leadsTo, { ...submission, request, position, chosenLanguage });
  });
}

/** Why the homes that were chosen cannot be agreed to, if the request has no meter. */
function faultInChoice({ request, homes = [] }: Submitted): Problem | undefined {
  if (request.mpxn !== null) return undefined;
  if (request.chosen.length === 0) return homes.length > 0 ? "homes-changed" : "choose-home";
  return request.chosen.length > MOST_METERS ? "too-many-meters" : undefined;
}

/** The company may have reached its limit since the start, or at a meter that it could not name then. */
async function faultInRoom(ctx: SqlContext, request: Request): Promise<Problem | undefined> {
  const consent = openTerms(ctx, request);
  const mpxns = request.mpxn === null ? pluck(request.chosen, "mpxn") : metersOf(request.mpxn, consent);
  return consent && (await fullMeterAmong(ctx, request.duid, mpxns, consent.renews)) ? "company-full" : undefined;
}

/** The request with its meters. One that had none takes those that were chosen, as it is confirmed. */
async function placed(ctx: SqlContext, request: Request, { mpxn, ir }: Proven["record"]) {
  if (request.mpxn !== null) return { ...request, mpxn, byAddress: false };
  const place = { mpxn, alsoMpxns: pluck(request.chosen.slice(1), "mpxn"), candidateIrs: [ir] };
  await save(ctx, request, { ...place, mailedProof: request.mailedProof });
  return { ...request, ...place, byAddress: true };
}

async function follow(ctx: SqlContext, leadsTo: Button["leadsTo"], submitted: Submitted): Promise<Outcome> {
  const { request } = submitted;
  const mark = markOf(request, submitted);
  if (isChoice(leadsTo)) {
    if (!(await expire(ctx, request, leadsTo, "customer", mark))) return {};
    if (leadsTo !== "cancelled") await supersedeAfterNo(ctx, request);
    return finish(ctx, request, leadsTo);
  }
  if (isStep(leadsTo) && steps[leadsTo].needsCookie && !request.cookieHash) return { problem: "needs-cookies" };
  const fault = faultInChoice(submitted) ?? (leadsTo === "confirmed" ? await faultInRoom(ctx, request) : undefined);
  if (fault) return { problem: fault };

  const { proven, ...outcome } = (await actions[submitted.button]?.(ctx, submitted)) ?? {};
  if (!proven?.personId) return outcome;
  const { personId } = proven;
  if (leadsTo !== "confirmed") {
    await save(ctx, request, { proof: proven.proof, personIds: [personId], browserHash: request.cookieHash });
    await saveTries(ctx, request, { codes: [] });
    if (proven.proof.factor === "email") await unmark(ctx, personId);
    return {};
  }
  // A page that was English only by default must not undo an earlier choice of Welsh for this person's mail.
  const { shownIn, chosenLanguage } = submitted;
  const language = shownIn === "en" && !chosenLanguage ? null : (shownIn ?? chosenLanguage);
  // A first enrolment has just put its person on the record.
  const meter =
    (proven.proof.factor !== "first-enrolment" && request.meter) || (await readMeter(ctx, proven.record.mpxn));
  await confirm(ctx, await placed(ctx, request, proven.record), {
    ...proven,
    personId,
    meter,
    browserHash: mark,
    language,
  });
  return finish(ctx, request, "confirmed");
}
