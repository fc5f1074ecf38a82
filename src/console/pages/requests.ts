import { listCampaigns, listRequests } from "../../campaigns/index.ts";
import { requireDataUser } from "../../data-users/accounts.ts";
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
import { maskAddressesIn } from "../masking.ts";
import { oneOf, PAGE_SIZE, type Params, pageIn, timeIn } from "../params.ts";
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

/** The newest, among those that `where` finds by an index. */
export async function findRequests(ctx: Context, where: Prisma.ReidentificationWhereInput): Promise<RequestItem[]> {
  // Sorted here, or the database might walk its index of times in search of them.
  const rows = await ctx.db.models.reidentification.findMany({ where, take: 40 * PAGE_SIZE });
  const items = rows.map((row) => itemOf(ctx, row));
  return items.sort((a, b) => b.createdAt.getTime() - a.createdAt.getTime()).slice(0, PAGE_SIZE);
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
  return {
    subjects: [tokenRef],
    ...item,
    expiresAt,
    evidence,
    occupancy,
    emailDelivery,
    isCompanyActive: (await requireDataUser(ctx, row.duid)).status === "active",
    endedAt: confirmedAt ?? (item.result === "timed-out" ? expiresAt : ending?.at),
    cancelledByCompany: ending?.actor === row.duid,
    accessKeys: accessKeys?.map(({ ak }) => ak) ?? subjectsOf(spentOn),
    spentAt: trail.find(({ action }) => action.startsWith("access-record."))?.at ?? confirmedAt,
    events: await listEvents(ctx, { duid: row.duid, subjects: [tokenRef] }),
    // A company is not told whose record answered for a meter, nor what the relay said of that address.
    desk: member.duid ? undefined : await behindRequest(ctx, row),
  };
}

async function behindRequest(ctx: Context, row: Prisma.ReidentificationGetPayload<object>) {
  const mailed = row.mailedProof as Proof | null;
  const record = mailed && (await findOccupant(ctx, mailed.ir));
  const mails = await mailsOf(ctx, row);
  return {
    irs: row.candidateIrs,
    // A record that has since been given another address no longer says where the mail went.
    mailedTo: record?.email && row.personIds.includes(record.personId ?? "") ? maskEmail(record.email) : null,
    wrongTries: (await readChallenge(ctx, "request", row.tokenRef)).wrongTries,
    mails: mails.map(({ state, answer, at }) => ({ state, at, answer: answer && maskAddressesIn(answer) })),
  };
}

export async function campaigns(ctx: Context, member: Member, params: Params) {
  const duid = companyOf(member, params.company);
  return { subjects: subjectsOf(duid), duid, items: duid ? await listCampaigns(ctx, duid) : [] };
}
