import { lastCoveredOn } from "../../access/covered-days.ts";
import { pauseOf } from "../../access/pauses.ts";
import { findAccessRecords, findGrants, type Grant } from "../../access/store.ts";
import { summaryOf } from "../../access/terms.ts";
import { statusesOf } from "../../data-users/accounts.ts";
import { lookUpMeters } from "../../occupancy/store.ts";
import type { Prisma } from "../../platform/generated/client.ts";
import { type Context, pageOf, pluck } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { companyOf, requireVisible } from "../../staff/permissions.ts";
import { listEvents } from "../../webhooks/index.ts";
import { answerForAccess } from "../answers/access.ts";
import { loaded, type Paged, paged } from "../paging.ts";
import { newestFirst, type Params, pageIn } from "../params.ts";
import { subjectsOf } from "./page.ts";

export type AccessItem = Pick<
  Grant,
  "ak" | "duid" | "mpxn" | "legalBasis" | "expiry" | "createdAt" | "customerConfirmed"
> & { state: Grant["state"] | "PAUSED" };

/** As in the customer's account, access is active only while a provider's check would allow it. */
export async function accessItems(ctx: Context, grants: Grant[]): Promise<AccessItem[]> {
  const active = grants.filter(({ state }) => state === "ACTIVE");
  const meters = await lookUpMeters(ctx, pluck(active, "mpxn"));
  const statuses = await statusesOf(ctx, pluck(active, "duid"));
  return grants.map((grant) => {
    const { ak, duid, mpxn, legalBasis, expiry, createdAt, customerConfirmed } = grant;
    const meter = meters.get(mpxn);
    const state = meter && pauseOf(meter, grant, { status: statuses.get(duid) ?? "" }) ? "PAUSED" : grant.state;
    return { ak, duid, mpxn, legalBasis, state, expiry, createdAt, customerConfirmed };
  });
}

async function keysOf(ctx: Context, query: Prisma.AccessRecordFindManyArgs) {
  return ctx.db.models.accessRecord.findMany({ ...query, select: { ak: true, createdAt: true } });
}

async function itemsFor(ctx: Context, keys: { ak: string }[]): Promise<AccessItem[]> {
  return accessItems(ctx, (await findGrants(ctx, { aks: pluck(keys, "ak") })).reverse());
}

/** Newest first, among those that `where` finds by an index. */
export async function findAccess(
  ctx: Context,
  where: Prisma.AccessRecordWhereInput,
  params: Params,
): Promise<Paged<AccessItem>> {
  const keys = (await keysOf(ctx, { where })).sort((a, b) => +b.createdAt - +a.createdAt || b.ak.localeCompare(a.ak));
  return loaded(paged(keys, params, "access"), (some) => itemsFor(ctx, some));
}

export async function accessRecords(ctx: Context, member: Member, params: Params) {
  const duid = companyOf(member, params.company);
  const page = pageIn(params);
  const query = newestFirst("ak", page);
  const items = duid ? await itemsFor(ctx, await keysOf(ctx, { ...query, where: { ...query.where, duid } })) : [];
  return {
    subjects: subjectsOf(duid),
    duid,
    ...pageOf(items, page, (row) => ({ position: row.createdAt.getTime(), id: row.ak })),
  };
}

export async function accessRecord(ctx: Context, member: Member, { id: ak = "" }: Params) {
  const record = requireVisible(member, (await findAccessRecords(ctx, { aks: [ak] }))[0]);
  const [item] = await accessItems(ctx, [record]);
  return {
    subjects: [ak],
    ...(item as AccessItem),
    answer: await answerForAccess(ctx, member, record),
    lastCoveredOn: member.duid ? null : ((await lastCoveredOn(ctx, [ak])).get(ak) ?? "never"),
    revokedAt: record.revokedAt,
    endedBy: member.duid ? null : record.endedBy,
    ir: record.showsIr || !member.duid ? record.ir : null,
    terms: summaryOf(record.terms),
    events: await listEvents(ctx, { duid: record.duid, subjects: [ak] }),
  };
}
