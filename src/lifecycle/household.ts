// What customers and the operator say about who lives at a meter, with everything that follows from it.
import { withdrawAll } from "../access/withdrawal.ts";
import { ask, leave, mayName, type NamingProblem, name, vouchForPasskey } from "../occupancy/answers.ts";
import { recordOf } from "../occupancy/currency.ts";
import { type Answer, deadlineOf, type Meter, type Notice } from "../occupancy/household.ts";
import { noticeHashOf } from "../occupancy/views.ts";
import { customerByEmail } from "../people/customers.ts";
import { findPerson } from "../people/people.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { type Actor, audit, recordReason } from "../platform/audit.ts";
import { dateColumn } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { changingHousehold } from "./meters.ts";
import { shutOutAndTell } from "./passkeys.ts";

type Done = { problem?: NamingProblem | "gone" };

function irsNaming(meter: Meter, key: string): string[] {
  return meter.records.filter(({ mailbox }) => mailbox === key).map(({ ir }) => ir);
}

async function endTenure(ctx: Context, meter: Meter, key: string): Promise<void> {
  const irs = irsNaming(meter, key);
  leave(meter, key);
  await ctx.db.models.identityRecord.updateMany({
    where: { ir: { in: irs }, leftOn: null },
    data: { leftOn: dateColumn(meter.today), revision: { increment: 1 } },
  });
  await withdrawAll(ctx, await customerByEmail(ctx, key), { mpxn: meter.mpxn, reason: "moved-out", actor: "customer" });
  await audit(ctx, "customer", "identity-record.moved-out", ...irs);
}

/** "Yes, I have moved out". */
export function moveOut(outer: Context, email: string, mpxn: string): Promise<void> {
  return changingHousehold(outer, mpxn, (ctx, meter) => endTenure(ctx, meter, mailboxOf(email)));
}

/** "Someone else lives here too", in the account. */
export function nameHousemate(outer: Context, email: string, mpxn: string, typed: string): Promise<Done> {
  const key = mailboxOf(email);
  return changingHousehold(outer, mpxn, async (ctx, meter): Promise<Done> => {
    const problem = mayName(meter, key) ? name(meter, key, typed) : "gone";
    if (problem) return { problem };
    await audit(ctx, "customer", "housemate.named", ...irsNaming(meter, key));
    return {};
  });
}

export async function takeNamingBack(outer: Context, email: string, namingId: string): Promise<void> {
  const personId = (await findPerson(outer, email))?.personId ?? "";
  const stored = await outer.db.models.naming.findFirst({ where: { id: namingId, personId } });
  if (!stored) return;
  await changingHousehold(outer, stored.mpxn, async (ctx, meter) => {
    // Someone who has left cannot strand the housemate who stayed.
    if (!mayName(meter, mailboxOf(email))) return;
    meter.namings = meter.namings.filter(({ id }) => id !== namingId);
    await audit(ctx, "customer", "housemate.taken-back", ...irsNaming(meter, mailboxOf(email)));
  });
}

/** "I still live here". */
export function askForALook(outer: Context, email: string, mpxn: string): Promise<void> {
  return changingHousehold(outer, mpxn, async (ctx, meter) => {
    const disputeId = ask(meter, mailboxOf(email));
    if (disputeId) await audit(ctx, "customer", "dispute.asked-for", disputeId);
  });
}

const answersTo: Record<Notice["kind"], Answer[]> = {
  person: ["moved-out", "housemate", "nobody-else"],
  passkey: ["was-me", "not-me"],
};

/** A notice takes one answer. A later one changes nothing, and its page shows the first. */
export async function answerNotice(
  outer: Context,
  token: string,
  { answer, email = "" }: { answer: Answer; email?: string },
): Promise<Done> {
  const stored = await outer.db.models.notice.findUnique({ where: { tokenHash: noticeHashOf(token) } });
  if (!stored) return {};
  return changingHousehold(outer, stored.mpxn, async (ctx, meter): Promise<Done> => {
    const notice = meter.notices.find(({ id }) => id === stored.id);
    const isOpen = notice && !notice.answer && !notice.movedOutAt && meter.now < deadlineOf(notice);
    if (!isOpen || !answersTo[notice.kind].includes(answer)) return {};
    const problem = answer === "housemate" ? name(meter, notice.party, email) : undefined;
    if (problem) return { problem };
    // An objection in time counts, even if the newcomer has meanwhile been let in some other way.
    Object.assign(
      notice,
      { answer },
      answer === "nobody-else" || answer === "housemate" ? { closedAt: null, setAsideAt: null } : {},
    );
    if (answer === "moved-out") await endTenure(ctx, meter, notice.party);
    if (notice.kind === "passkey") await judgePasskey(ctx, meter, notice);
    await audit(ctx, "customer", `notice.answered.${answer}`, notice.id, notice.ir);
    return {};
  });
}

async function judgePasskey(ctx: Context, meter: Meter, { newcomerId, party, answer }: Notice): Promise<void> {
  const newcomer = meter.residents.find(({ id }) => id === newcomerId);
  const record = newcomer && recordOf(meter, newcomer.ir);
  if (!newcomer?.credentialId || !record) return;
  if (answer === "was-me") return vouchForPasskey(meter, party, newcomer.credentialId);
  leave(meter, newcomer.credentialId);
  await shutOutAndTell(ctx, "customer", record, newcomer.credentialId);
}

/** Sets an objection aside, or closes a request for a look. */
export async function dismissDispute(outer: Context, actor: Actor, disputeId: string, reason: string): Promise<void> {
  const notOpen = new ApiError("NOT001", "No open dispute has this id. GET /v1/admin/disputes lists them.");
  const stored = await outer.db.models.dispute.findUnique({ where: { id: disputeId } });
  if (!stored) throw notOpen;
  await changingHousehold(outer, stored.mpxn, async (ctx, meter) => {
    const dispute = meter.disputes.find(({ id }) => id === disputeId);
    if (!dispute) throw notOpen;
    meter.disputes = meter.disputes.filter((each) => each !== dispute);
    for (const notice of meter.notices) if (notice.id === dispute.noticeId) notice.setAsideAt = meter.now.toISOString();
    await recordReason(ctx, reason);
    await audit(ctx, actor, "dispute.dismissed", disputeId);
  });
}
