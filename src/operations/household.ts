// What customers and the operator say about who lives at a meter, with everything that follows from it.

import { withdrawAll } from "../access/withdrawal.ts";
import { recordsNaming } from "../identity/meter.ts";
import { updateRecords } from "../identity/store.ts";
import {
  addNaming,
  leave,
  lookAskedBy,
  mayName,
  type NamingProblem,
  namingProblem,
  vouchFor,
} from "../occupancy/answers.ts";
import { addFollowUp, noteOutcome } from "../occupancy/follow-ups.ts";
import type { Answer } from "../occupancy/household.ts";
import { amend, deadlineOf, drop, type Meter, type Notice, put } from "../occupancy/household.ts";
import { findInvitation, stateOfInvitation } from "../occupancy/invitations.ts";
import { readMeter, saveMeter } from "../occupancy/store.ts";
import { tellHousehold } from "../occupancy/telling.ts";
import { findNotice, type NoticeKey } from "../occupancy/views.ts";
import { personAt, personById } from "../people/store.ts";
import { mailboxOf, maskEmail, normaliseEmail } from "../platform/addresses.ts";
import { type Actor, audit, recordReason } from "../platform/audit.ts";
import { dateColumn } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { changeHome, changeHousehold } from "./home.ts";
import { passkeysInReachOf, removePasskey } from "./passkeys.ts";
import { reviewUnlessNamed } from "./people.ts";

type Done = { problem?: NamingProblem | "gone" };

function irsNaming(meter: Meter, personId: string): string[] {
  return recordsNaming(meter.records, personId).map(({ ir }) => ir);
}

async function endTenure(ctx: Context, meter: Meter, personId: string): Promise<void> {
  const irs = recordsNaming(meter.records, personId).flatMap(({ ir, leftOn }) => (leftOn ? [] : ir));
  await saveMeter(ctx, leave(meter, personId));
  await updateRecords(ctx, irs, { leftOn: dateColumn(meter.today) });
  await withdrawAll(ctx, personId, { mpxn: meter.mpxn, reason: "moved-out", actor: "customer" });
  await audit(ctx, "customer", "identity-record.moved-out", ...irsNaming(meter, personId));
}

/** "Yes, I have moved out". */
export function moveOut(outer: Context, personId: string, ...mpxns: string[]): Promise<void> {
  return changeHome(outer, mpxns, async (ctx) => {
    for (const mpxn of mpxns) await endTenure(ctx, await readMeter(ctx, mpxn), personId);
  });
}

async function name(ctx: Context, meter: Meter, personId: string, given: string): Promise<Done> {
  const [namer, typed] = [await personById(ctx, personId), normaliseEmail(given)];
  const problem = namer ? namingProblem(meter, namer, typed) : "gone";
  if (problem) return { problem };
  const namedId = await personAt(ctx, typed);
  await reviewUnlessNamed(ctx, namedId);
  await saveMeter(ctx, addNaming(meter, personId, namedId, mailboxOf(typed)));
  await tellHousehold(ctx, await readMeter(ctx, meter.mpxn));
  return {};
}

/** "Someone else lives here too", in the account. */
export function nameHousemate(outer: Context, personId: string, mpxn: string, typed: string): Promise<Done> {
  return changeHousehold(outer, mpxn, async (ctx, meter): Promise<Done> => {
    const done: Done = mayName(meter, personId) ? await name(ctx, meter, personId, typed) : { problem: "gone" };
    if (!done.problem) await audit(ctx, "customer", "housemate.named", ...irsNaming(meter, personId));
    return done;
  });
}

/** "Yes, they live here too", or "No". They were shown a masked address, so that is all that their naming holds. */
export async function answerInvitation(outer: Context, token: string, answer: "yes" | "no"): Promise<void> {
  const stored = await findInvitation(outer, token);
  if (!stored) return;
  await changeHousehold(outer, stored.mpxn, async (ctx, meter) => {
    const invitation = await findInvitation(ctx, token);
    const namer = await personById(ctx, stored.about);
    if (!invitation || !namer?.email || stateOfInvitation(meter, invitation) !== "open") return;
    await noteOutcome(ctx, invitation, answer);
    if (answer === "no") return;
    await saveMeter(ctx, addNaming(meter, invitation.personId, namer.personId, maskEmail(namer.email)));
    await audit(ctx, "customer", "housemate.named", ...irsNaming(meter, invitation.personId));
  });
}

export async function takeNamingBack(outer: Context, personId: string, namingId: string): Promise<void> {
  const stored = await outer.db.models.naming.findFirst({ where: { id: namingId, personId } });
  if (!stored) return;
  await changeHousehold(outer, stored.mpxn, async (ctx, meter) => {
    // Someone who has left cannot strand the housemate who stayed.
    if (!mayName(meter, personId)) return;
    await saveMeter(
      ctx,
      drop(meter, "namings", ({ id }) => id === namingId),
    );
    await audit(ctx, "customer", "housemate.taken-back", ...irsNaming(meter, personId));
  });
}

/** "I still live here". */
export function askForALook(outer: Context, personId: string, mpxn: string): Promise<void> {
  return changeHousehold(outer, mpxn, async (ctx, meter) => {
    const dispute = lookAskedBy(meter, personId);
    if (!dispute) return;
    await saveMeter(ctx, put(meter, "disputes", [dispute]));
    await addFollowUp(ctx, { mpxn, personId, kind: "look", about: dispute.id });
    await audit(ctx, "customer", "dispute.asked-for", dispute.id);
  });
}

const answersTo: Record<Notice["kind"], Answer[]> = {
  person: ["moved-out", "housemate", "nobody-else"],
  passkey: ["was-me", "not-me"],
};

/** A notice takes one answer. A later one changes nothing, and its page shows the first. */
export async function answerNotice(
  outer: Context,
  key: NoticeKey,
  { answer, email = "" }: { answer: Answer; email?: string },
): Promise<Done> {
  const stored = await findNotice(outer, key);
  if (!stored) return {};
  return changeHousehold(outer, stored.mpxn, async (ctx, before): Promise<Done> => {
    const notice = before.notices.find(({ id }) => id === stored.id);
    const isOpen = notice && !notice.answer && !notice.movedOutAt && before.now < deadlineOf(notice);
    if (!isOpen || !notice.personId || !answersTo[notice.kind].includes(answer)) return {};
    // An objection in time counts, even if the newcomer has meanwhile been let in some other way.
    const reopened = answer === "nobody-else" || answer === "housemate" ? { closedAt: null, setAsideAt: null } : {};
    const meter = amend(before, "notices", [notice], { answer, ...reopened });
    const newcomer = meter.residents.find(({ id }) => id === notice.newcomerId)?.personId ?? "";

    if (answer === "housemate") {
      const { problem } = await name(ctx, meter, notice.personId, email);
      if (problem) return { problem };
    } else if (answer === "moved-out") await endTenure(ctx, meter, notice.personId);
    else if (answer === "not-me") await disown(ctx, meter, notice.personId, newcomer);
    else await saveMeter(ctx, answer === "was-me" ? vouchFor(meter, notice.personId, newcomer) : meter);
    if (answer === "nobody-else")
      await addFollowUp(ctx, { mpxn: meter.mpxn, personId: notice.personId, kind: "objection", about: notice.id });
    await audit(ctx, "customer", `notice.answered.${answer}`, notice.id, notice.ir);
    return {};
  });
}

/** "That was not me". It does to each of that newcomer's passkeys what the account's button would. */
async function disown(ctx: Context, meter: Meter, personId: string, newcomer: string): Promise<void> {
  await saveMeter(ctx, leave(meter, newcomer));
  for (const found of await passkeysInReachOf(ctx, personId))
    if (found.passkey.personId === newcomer) await removePasskey(ctx, found);
}

/** Sets an objection aside, or closes a request for a look. */
export async function dismissDispute(outer: Context, actor: Actor, disputeId: string, reason: string): Promise<void> {
  const notOpen = new ApiError(
    "NOT001",
    "No open dispute has this id. Someone may have just settled it. Look at the list of disputes again.",
  );
  const stored = await outer.db.models.dispute.findUnique({ where: { id: disputeId } });
  if (!stored) throw notOpen;
  await changeHousehold(outer, stored.mpxn, async (ctx, meter) => {
    const dispute = meter.disputes.find(({ id }) => id === disputeId);
    if (!dispute) throw notOpen;
    const objection = meter.notices.filter(({ id }) => id === dispute.noticeId);
    const setAside = amend(meter, "notices", objection, { setAsideAt: meter.now.toISOString() });
    await saveMeter(
      ctx,
      drop(setAside, "disputes", ({ id }) => id === disputeId),
    );
    await recordReason(ctx, reason);
    await audit(ctx, actor, "dispute.dismissed", disputeId);
  });
}
