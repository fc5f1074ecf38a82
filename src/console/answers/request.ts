// "Why can't I confirm?" A new request is offered only when nothing stands in its way.

import { findGrants } from "../../access/store.ts";
import { isHeld } from "../../campaigns/holds.ts";
import { requireDataUser } from "../../data-users/accounts.ts";
import { readMeter } from "../../occupancy/store.ts";
import type { Context } from "../../platform/context.ts";
import { methodTable } from "../../reidentification/methods.ts";
import { stillEligible } from "../../reidentification/proof.ts";
import type { StatusReport } from "../../reidentification/status.ts";
import type { Member } from "../../staff/members.ts";
import { answerForAccess } from "./access.ts";
import { type Answer, answerOf } from "./causes.ts";
import { answerAt, obstacleAt } from "./home.ts";

/** `mail` is its latest, which a company's staff are not shown. */
export type Asked = StatusReport & {
  aks: string[];
  cancelledByCompany: boolean;
  mail?: { state: string; answer: string | null };
};

/** RFC 3463's code for a full mailbox, or the usual words. */
const FULL = /\b[45]\.2\.2\b|mailbox (is )?full|full mailbox|over ?quota|quota exceeded/i;

/** What would stop the same request, started again, from reaching any of those whose it was. */
async function obstacleToAnother(ctx: Context, request: Asked): Promise<Answer | undefined> {
  const { mpxn, personIds, byMeter, personOnly, method } = request;
  if (mpxn === null) return undefined;
  const meter = await readMeter(ctx, mpxn);
  // A record that has yet to name anyone can still enrol its first passkey.
  if (personIds.length === 0) return stillEligible(request, meter).length > 0 ? undefined : answerOf("no-record");
  const find = byMeter && !personOnly && methodTable[method].mailsLink ? answerAt : obstacleAt;
  const answers = await Promise.all(personIds.map((personId) => find(ctx, meter, personId)));
  return answers.every((answer) => answer && answer.cause !== "current") ? answers[0] : undefined;
}

/** A date can end a record with no write, so before the request is stored as ended. */
async function isAnswerable(ctx: Context, request: Asked): Promise<boolean> {
  return request.mpxn === null || stillEligible(request, await readMeter(ctx, request.mpxn)).length > 0;
}

async function wasSuspendedAt(ctx: Context, duid: string, at: Date): Promise<boolean> {
  const where = { subject: duid, action: { startsWith: "data-user.set-" }, at: { lte: at } };
  const latest = await ctx.db.models.auditEvent.findFirst({ where, orderBy: { id: "desc" } });
  return latest !== null && latest.action !== "data-user.set-active";
}

async function mailTrouble(ctx: Context, request: Asked, isDesk: boolean): Promise<Answer | undefined> {
  const { duid, status, reason, campaign, emailDelivery, expiresAt, mail } = request;
  if (request.unsubscribed) return answerOf("unsubscribed");
  const wasRefused =
    reason === "undeliverable" || (emailDelivery === "failed" && /^(refused|bounced)$/.test(mail?.state ?? ""));
  if (!wasRefused && (emailDelivery === null || emailDelivery === "sent")) return undefined;
  if (FULL.test(mail?.answer ?? "")) return answerOf("mailbox-full");
  if (wasRefused) return answerOf("undeliverable");
  if (status !== "pending" || emailDelivery === "failed") return answerOf("mail-not-sent");
  if (campaign && (await isHeld(ctx, duid))) return answerOf("campaign-held");
  return answerOf(isDesk ? "mail-waiting" : "mail-queued", { at: expiresAt });
}

/** Of a consent at several meters, the first that releases nothing. */
async function answerForKeys(ctx: Context, member: Member, aks: string[]): Promise<Answer | undefined> {
  const grants = await findGrants(ctx, { aks });
  const answers = await Promise.all(grants.map((grant) => answerForAccess(ctx, member, grant)));
  const index = answers.findIndex(({ cause }) => cause !== "covers");
  const answer = answers[index] ?? answers[0];
  const isOfOneMeter = answer && index >= 0 && answers.some(({ cause }) => cause !== answer.cause);
  return isOfOneMeter ? { ...answer, why: `At meter ${grants[index]?.mpxn}: ${answer.why}` } : answer;
}

export async function answerForRequest(ctx: Context, member: Member, request: Asked): Promise<Answer> {
  const { duid, status, reason, expiresAt } = request;
  const spent = await answerForKeys(ctx, member, request.aks);
  if (spent) return spent;
  if (reason === "superseded") return answerOf(reason);
  if ((await requireDataUser(ctx, duid)).status !== "active") return answerOf("company-stopped");
  const isDesk = member.duid === null;
  // To a company it is pending for as long as its API says so.
  if (status === "pending" && (!isDesk || (await isAnswerable(ctx, request))))
    return (await mailTrouble(ctx, request, isDesk)) ?? answerOf("pending", { at: expiresAt });
  const obstacle = isDesk && (await obstacleToAnother(ctx, request));
  if (obstacle) return obstacle;
  if (status === "confirmed") return answerOf("unspent");
  if (reason === null || reason === "record-ended") return answerOf(isDesk ? "record-changed" : "record-ended");
  if (reason === "cancelled") return answerOf(request.cancelledByCompany ? "cancelled-by-company" : reason);
  if (reason !== "timed-out" && reason !== "undeliverable") return answerOf(reason);
  const isSuspension = reason === "timed-out" && (await wasSuspendedAt(ctx, duid, expiresAt));
  return (await mailTrouble(ctx, request, isDesk)) ?? answerOf(isSuspension ? "timed-out-suspended" : reason);
}
