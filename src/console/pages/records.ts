import type { Occupant } from "../../identity/meter.ts";
import { openRecord } from "../../identity/records.ts";
import { readMeters } from "../../occupancy/store.ts";
import { markedAmong } from "../../people/marks.ts";
import type { Prisma } from "../../platform/generated/client.ts";
import { ApiError, type Context, maskEmail, pageOf, pluck } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { companyOf, requireVisible } from "../../staff/permissions.ts";
import { maskPostcode } from "../masking.ts";
import { type Paged, pagedQuery } from "../paging.ts";
import { newestFirst, type Params, pageIn } from "../params.ts";
import { findAccess } from "./access.ts";
import { subjectsOf } from "./page.ts";
import { findRequests } from "./requests.ts";

export type RecordItem = ReturnType<typeof itemOf>;

function itemOf({ ir, duid, mpxn, moveInDate, standing, givenEmail: email }: Occupant) {
  return { ir, duid, mpxn, moveInDate, standing, email: email ? maskEmail(email) : null };
}

/** With their households, which alone can tell that the clock has settled a proof. */
async function asTheyStand(ctx: Context, rows: { ir: string; mpxn: string }[]): Promise<Occupant[]> {
  const meters = await readMeters(ctx, pluck(rows, "mpxn"));
  return rows.flatMap((row) => meters.get(row.mpxn)?.records.filter(({ ir }) => ir === row.ir) ?? []);
}

export async function recordItems(ctx: Context, rows: { ir: string; mpxn: string }[]): Promise<RecordItem[]> {
  return (await asTheyStand(ctx, rows)).map(itemOf);
}

/** The latest move-in date first, among those that `where` finds by an index. */
export async function findRecords(
  ctx: Context,
  where: Prisma.IdentityRecordWhereInput,
  params: Params,
): Promise<Paged<RecordItem>> {
  const { identityRecord } = ctx.db.models;
  const query = { where, select: { ir: true, mpxn: true } };
  // A company can give one address to any number of records.
  return pagedQuery(await identityRecord.count({ where }), params, "records", async (window) =>
    recordItems(
      ctx,
      await identityRecord.findMany({ ...query, ...window, orderBy: [{ moveInDate: "desc" }, { ir: "asc" }] }),
    ),
  );
}

export async function records(ctx: Context, member: Member, params: Params) {
  const duid = companyOf(member, params.company);
  const page = pageIn(params);
  const query = newestFirst("ir", page);
  const rows = duid
    ? await ctx.db.models.identityRecord.findMany({ ...query, where: { ...query.where, duid, erasedAt: null } })
    : [];
  const { items, nextCursor } = pageOf(rows, page, (row) => ({ position: row.createdAt.getTime(), id: row.ir }));
  return { subjects: subjectsOf(duid), duid, items: await recordItems(ctx, items), nextCursor };
}

export async function record(ctx: Context, member: Member, params: Params) {
  const { id: ir = "" } = params;
  const row = requireVisible(member, await ctx.db.models.identityRecord.findUnique({ where: { ir } }));
  const { mpxn, createdAt, erasedAt, importId, expressedBy, address, verification } = openRecord(ctx, row);
  // The API no longer gives its meter or its dates.
  if (member.duid && erasedAt) throw new ApiError("NOT001", "This record was erased, so there is nothing to show.");
  const occupant = requireVisible(member, (await asTheyStand(ctx, [row]))[0]);
  // A company is not told which of its requests by meter number this record answered, nor who else has access.
  const own = member.duid ?? undefined;
  return {
    subjects: [ir],
    ...itemOf(occupant),
    createdAt,
    erasedAt,
    importId,
    expressedBy,
    moveOutDate: row.moveOutDate?.toISOString().slice(0, 10),
    postcode: address && maskPostcode(address.postcode),
    verification: verification && `${verification.outcome}, by ${verification.method}`,
    isUndeliverable: Boolean(occupant.givenEmail) && (await markedAmong(ctx, [occupant.personId])).size > 0,
    vid: own ? null : row.vid,
    access: await findAccess(ctx, { mpxn, ir, ...(own && { duid: own, showsIr: true }) }, params),
    requests: await findRequests(
      ctx,
      { mpxn, candidateIrs: { has: ir }, ...(own && { duid: own, byMeter: false }) },
      params,
    ),
  };
}
