import { isHeld, listCampaigns, listRequests } from "../../campaigns/index.ts";
import { findOccupant } from "../../identity/meter.ts";
import { mailsOf } from "../../mail/fate.ts";
import { referenceOf } from "../../mail/reference.ts";
import type { Prisma } from "../../platform/generated/client.ts";
import { addSeconds, type Context, DAY, maskEmail } from "../../platform/index.ts";
import type { Proof } from "../../reidentification/proof.ts";
import { type Method, methods, type Result, reasons, type State, stateAt } from "../../reidentification/states.ts";
import { readStatus } from "../../reidentification/status.ts";
import { readChallenge } from "../../sessions/challenges.ts";
import type { Member } from "../../staff/members.ts";
import { companyOf, requireVisible } from "../../staff/permissions.ts";
import { listEvents } from "../../webhooks/index.ts";
import { answerForRequest } from "../answers/request.ts";
import { type Paged, paged } from "../paging.ts";
import { oneOf, type Params, pageIn, timeIn } from "../params.ts";
import { subjectsOf } from "./page.ts";

type Stored = Record<"tokenRef" | "duid" | "method" | "status", string> &
  Record<"mpxn" | "reason" | "campaign", string | null> &
  Record<"createdAt" | "expiresAt", Date>;

export type RequestItem = ReturnType<typeof itemOf>;

function itemOf(ctx: Context, row: Stored) {
  const { tokenRef, duid, mpxn, campaign, createdAt } = row;
  const { status, reason } = stateAt(ctx.clock.now(), row as Stored & State);
  const [method, result] = [row.method as Method, (reason ?? status) as Result];
  return { tokenRef, reference: referenceOf(tokenRef), duid, mpxn, campaign, createdAt, method, result };
}

const listed = {
  ...{ tokenRef: true, duid: true, method: true, status: true, mpxn: true },
  ...{ reason: true, campaign: true, createdAt: true, expiresAt: true },
} as const;

/** More than one meter or one person has in real use. */
const MOST_FOUND = 10_000;

/** Newest first, among those that `where` finds by an index. */
export async function findRequests(
  ctx: Context,
  where: Prisma.ReidentificationWhereInput,
  params: Params = {},
): Promise<Paged<RequestItem>> {
  // Sorted here, or the database might walk its index of times in search of them.
  const rows = await ctx.db.models.reidentification.findMany({ where, select: listed, take: MOST_FOUND });
  rows.sort((a, b) => +b.createdAt - +a.createdAt || b.tokenRef.localeCompare(a.tokenRef));
  const page = paged(rows, params, "requests");
  return { ...page, items: page.items.map((row) => itemOf(ctx, row)) };
}

export async function requests(ctx: Context, member: Member, params: Params) {
  const duid = companyOf(member, params.company);
  const method = oneOf(methods, params.method);
  // No index has the method, so looking for a rare one would read every request that is kept.
  const wouldScan = method !== undefined && !params.meter && !params.campaign;
  const filter = {
    duid,
    campaign: params.campaign,
    mpxn: params.meter,
    method,
    status: oneOf(["pending", "confirmed"] as const, params.result),
    reason: oneOf(reasons, params.result),
    createdFrom: timeIn(params.from) ?? (wouldScan ? addSeconds(ctx.clock.now(), -7 * DAY) : undefined),
    createdBefore: timeIn(params.before),
  };
  const { items, nextCursor } = await listRequests(ctx, filter, pageIn(params));
  return { subjects: subjectsOf(duid), filter, items: items.map((row) => itemOf(ctx, row)), nextCursor };
}

export async function request(ctx: Context, member: Member, { id: tokenRef = "" }: Params) {
  const row = requireVisible(member, await ctx.db.models.reidentification.findUnique({ where: { tokenRef } }));
  const status = await readStatus(ctx, { duid: row.duid, tokenRef });
  const { expiresAt, confirmedAt, spentOn, evidence, occupancy, accessKeys, emailDelivery } = status;
  const trail = await ctx.db.models.auditEvent.findMany({
    where: { subject: tokenRef, NOT: { action: { startsWith: "console." } } },
  });
  const item = itemOf(ctx, status);
  const ending = trail.find(({ action }) => action === `reidentification.${item.result}`);
  const aks = accessKeys?.map(({ ak }) => ak) ?? subjectsOf(spentOn);
  const cancelledByCompany = ending?.actor === row.duid;
  // A company is not told whose record answered for a meter, nor what the relay said of that address.
  const desk = member.duid ? undefined : await behindRequest(ctx, row);
  return {
    subjects: [tokenRef],
    ...item,
    answer: await answerForRequest(ctx, member, { ...status, aks, cancelledByCompany, mail: desk?.mails.at(-1) }),
    expiresAt,
    evidence,
    occupancy,
    emailDelivery,
    endedAt: confirmedAt ?? (item.result === "timed-out" ? expiresAt : ending?.at),
    cancelledByCompany,
    accessKeys: aks,
    spentAt: trail.find(({ action }) => action.startsWith("access-record."))?.at ?? confirmedAt,
    events: await listEvents(ctx, { duid: row.duid, subjects: [tokenRef] }),
    desk,
  };
}

async function behindRequest(ctx: Context, row: Prisma.ReidentificationGetPayload<object>) {
  const mailed = row.mailedProof as Proof | null;
  const record = mailed && (await findOccupant(ctx, mailed.ir));
  // What came back after the relay had taken it. A refusal counts as a bounce too, but has the relay's own words.
  const reported = await ctx.db.models.mailDelivery.findMany({
    where: { tokenRef: row.tokenRef, eventAt: { not: null }, state: { not: "refused" } },
  });
  const mails = [
    ...(await mailsOf(ctx, row)),
    ...reported.map(({ events, eventStatus, eventAt }) => ({
      state: events.at(-1) ?? "",
      answer: eventStatus,
      at: eventAt as Date,
    })),
  ].sort((a, b) => +a.at - +b.at);
  return {
    irs: row.candidateIrs,
    personIds: row.personIds,
    // A record that has since been given another address no longer says where the mail went.
    mailedTo: record?.email && row.personIds.includes(record.personId ?? "") ? maskEmail(record.email) : null,
    wrongTries: (await readChallenge(ctx, "request", row.tokenRef)).wrongTries,
    mails: mails.map(({ state, answer, at }) => ({ state, at, answer })),
  };
}

export async function campaigns(ctx: Context, member: Member, params: Params) {
  const duid = companyOf(member, params.company);
  if (!duid) return { subjects: [], duid, items: [], isHeld: false };
  return { subjects: [duid], duid, items: await listCampaigns(ctx, duid), isHeld: await isHeld(ctx, duid) };
}
