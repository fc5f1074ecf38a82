import { type AccessRecord, findAccessRecords, findGrants } from "../../access/store.ts";
import { summaryOf } from "../../access/terms.ts";
import type { Prisma } from "../../platform/generated/client.ts";
import { type Context, pageOf } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { companyOf, requireVisible } from "../../staff/permissions.ts";
import { listEvents } from "../../webhooks/index.ts";
import { MOST_FOUND, newestFirst, type Params, pageIn } from "../params.ts";
import { subjectsOf } from "./page.ts";

export type AccessItem = Pick<
  AccessRecord,
  "ak" | "duid" | "mpxn" | "legalBasis" | "state" | "expiry" | "createdAt" | "customerConfirmed"
>;

export function accessItem({
  ak,
  duid,
  mpxn,
  legalBasis,
  state,
  expiry,
  createdAt,
  customerConfirmed,
}: AccessItem): AccessItem {
  return { ak, duid, mpxn, legalBasis, state, expiry, createdAt, customerConfirmed };
}

async function itemsFor(ctx: Context, query: Prisma.AccessRecordFindManyArgs): Promise<AccessItem[]> {
  const aks = (await ctx.db.models.accessRecord.findMany({ ...query, select: { ak: true } })).map(({ ak }) => ak);
  return (await findGrants(ctx, { aks })).reverse().map(accessItem);
}

export function findAccess(ctx: Context, where: Prisma.AccessRecordWhereInput): Promise<AccessItem[]> {
  return itemsFor(ctx, { where, take: MOST_FOUND });
}

export async function accessRecords(ctx: Context, member: Member, params: Params) {
  const duid = companyOf(member, params.company);
  const page = pageIn(params);
  const query = newestFirst("ak", page);
  const items = duid ? await itemsFor(ctx, { ...query, where: { ...query.where, duid } }) : [];
  return {
    subjects: subjectsOf(duid),
    duid,
    ...pageOf(items, page, (row) => ({ position: row.createdAt.getTime(), id: row.ak })),
  };
}

export async function accessRecord(ctx: Context, member: Member, { id: ak = "" }: Params) {
  const record = requireVisible(member, (await findAccessRecords(ctx, { aks: [ak] }))[0]);
  return {
    subjects: [ak],
    ...accessItem(record),
    revokedAt: record.revokedAt,
    endedBy: member.duid ? null : record.endedBy,
    ir: record.showsIr || !member.duid ? record.ir : null,
    terms: summaryOf(record.terms),
    events: await listEvents(ctx, { duid: record.duid, subjects: [ak] }),
  };
}
