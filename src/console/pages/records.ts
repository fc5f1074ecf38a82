import { grantsOf } from "../../access/customer-access.ts";
import { findOccupant, type Occupant, occupantsAt } from "../../identity/meter.ts";
import { openRecord } from "../../identity/records.ts";
import { tenuresOf } from "../../identity/store.ts";
import { passkeysOf } from "../../passkeys/store.ts";
import { findPerson, personById } from "../../people/store.ts";
import type { Prisma, IdentityRecord as RecordRow } from "../../platform/generated/client.ts";
import { ApiError, type Context, maskEmail, pageOf, pluck } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { companyOf, notFound, requireVisible } from "../../staff/permissions.ts";
import { maskPostcode } from "../masking.ts";
import { MOST_FOUND, newestFirst, type Params, pageIn } from "../params.ts";
import { accessItem, findAccess } from "./access.ts";
import { subjectsOf } from "./page.ts";
import { findRequests } from "./requests.ts";

export type RecordItem = ReturnType<typeof itemOf>;

function itemOf({ ir, duid, mpxn, moveInDate, standing, givenEmail: email }: Occupant) {
  return { ir, duid, mpxn, moveInDate, standing, email: email ? maskEmail(email) : null };
}

async function itemsOf(ctx: Context, rows: RecordRow[]): Promise<RecordItem[]> {
  const meters = await occupantsAt(ctx, [...new Set(pluck(rows, "mpxn"))]);
  return rows.flatMap((row) => meters.get(row.mpxn)?.filter(({ ir }) => ir === row.ir) ?? []).map(itemOf);
}

export async function findRecords(ctx: Context, where: Prisma.IdentityRecordWhereInput): Promise<RecordItem[]> {
  const items = await itemsOf(ctx, await ctx.db.models.identityRecord.findMany({ where, take: MOST_FOUND }));
  return items.sort((a, b) => b.moveInDate.localeCompare(a.moveInDate));
}

export async function records(ctx: Context, member: Member, params: Params) {
  const duid = companyOf(member, params.company);
  const page = pageIn(params);
  const query = newestFirst("ir", page);
  const rows = duid
    ? await ctx.db.models.identityRecord.findMany({ ...query, where: { ...query.where, duid, erasedAt: null } })
    : [];
  const { items, nextCursor } = pageOf(rows, page, (row) => ({ position: row.createdAt.getTime(), id: row.ir }));
  return { subjects: subjectsOf(duid), duid, items: await itemsOf(ctx, items), nextCursor };
}

export async function record(ctx: Context, member: Member, { id: ir = "" }: Params) {
  const row = requireVisible(member, await ctx.db.models.identityRecord.findUnique({ where: { ir } }));
  const { mpxn, createdAt, erasedAt, importId, expressedBy, address, verification } = openRecord(ctx, row);
  // The API no longer gives its meter or its dates.
  if (member.duid && erasedAt) throw new ApiError("NOT001", "This record was erased, so there is nothing to show.");
  const occupant = requireVisible(member, await findOccupant(ctx, ir));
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
    isUndeliverable: row.undeliverableVersion === row.emailVersion,
    vid: own ? null : row.vid,
    access: await findAccess(ctx, { mpxn, ir, ...(own && { duid: own, showsIr: true }) }),
    requests: await findRequests(ctx, { mpxn, candidateIrs: { has: ir }, ...(own && { duid: own, byMeter: false }) }),
  };
}

/** By a person's id, or that of a record which names them. */
export async function addressBehind(ctx: Context, id: string): Promise<string> {
  const email = (await (id.startsWith("per_") ? personById(ctx, id) : findOccupant(ctx, id)))?.email;
  if (!email) throw notFound();
  return email;
}

export async function person(ctx: Context, _member: Member, { id = "" }: Params) {
  const email = await addressBehind(ctx, id);
  const { personId, hasProved } = (await findPerson(ctx, email)) ?? { personId: "", hasProved: false };
  const irs = (await tenuresOf(ctx, personId)).flatMap(({ ir, isNamed }) => (isNamed ? ir : []));
  return {
    subjects: subjectsOf(personId, ...irs),
    id,
    email: maskEmail(email),
    hasProved,
    passkeys: (await passkeysOf(ctx, [personId])).length,
    records: await findRecords(ctx, { ir: { in: irs } }),
    access: (await grantsOf(ctx, personId)).map(accessItem),
    requests: await findRequests(ctx, { personIds: { has: personId } }),
  };
}
