import { findGrants } from "../../access/store.ts";
import { canWithdraw } from "../../access/withdrawal.ts";
import type { Occupant } from "../../identity/meter.ts";
import { openRecord } from "../../identity/records.ts";
import { proofsOf, recordsAgainst, type Side, sidesOf } from "../../occupancy/evidence.ts";
import { type Meter, residentOf } from "../../occupancy/household.ts";
import { listDisputes } from "../../occupancy/index.ts";
import { requireDispute, whoIs } from "../../occupancy/oversight.ts";
import { occupancyOf } from "../../occupancy/rule.ts";
import { peopleById } from "../../people/store.ts";
import { type Context, pluck, sql } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { permitted } from "../../staff/permissions.ts";
import { shown } from "../actions/action.ts";
import { dismiss, uphold } from "../actions/disputes.ts";
import { PAGE_SIZE, type Params, pageIn } from "../params.ts";

export async function disputes(ctx: Context, _member: Member, params: Params) {
  const { items, nextCursor } = await listDisputes(ctx, pageIn(params));
  const notices = await ctx.db.models.notice.findMany({
    where: { duid: params.company },
    select: { mpxn: true, duid: true, sentAt: true, answer: true },
    orderBy: { sentAt: "desc" },
    take: PAGE_SIZE,
  });
  return { subjects: pluck(items, "disputeId"), items, nextCursor, notices };
}

const MOST_SIDES = 6;
/** For each side, so that one cannot crowd out the other's. */
const MOST_RECORDS = 15;

async function describeSides(ctx: Context, meter: Meter, sides: Side[]) {
  const people = await peopleById(
    ctx,
    [...sides, ...meter.namings].flatMap(({ personId }) => personId ?? []),
  );
  const consents = (await findGrants(ctx, { mpxn: meter.mpxn, state: "ACTIVE" })).filter(canWithdraw);
  return sides.map(({ role, personId }) => {
    const resident = residentOf(meter, personId ?? "");
    const since = resident?.residentSince ?? resident?.newcomerSince;
    const namings = meter.namings.filter(({ namedId, lapsedBy }) => namedId === personId && !lapsedBy);
    const provedAt = pluck(proofsOf(meter, personId ?? ""), "provedAt").map(Date.parse);
    return {
      role,
      personId,
      provedAt: provedAt.length > 0 ? new Date(Math.max(...provedAt)) : null,
      who: personId ? whoIs(people, personId) : "A record with no address",
      occupancy: personId && occupancyOf(meter, personId),
      confirmedAt: since ? new Date(since) : null,
      consents: consents.filter((grant) => personId && grant.personId === personId).length,
      namedBy: namings.flatMap((naming) => (naming.personId ? whoIs(people, naming.personId) : [])),
    };
  });
}

function weightiestFirst(a: Occupant, b: Occupant): number {
  const weightOf = ({ voidedBy, proof }: Occupant): number => (voidedBy ? 0 : proof ? 2 : 1);
  return weightOf(b) - weightOf(a) || b.moveInDate.localeCompare(a.moveInDate);
}

async function evidenceOf(ctx: Context, sides: Side[], against: string[]) {
  const listed = sides.flatMap(({ role, records }) =>
    records
      .toSorted(weightiestFirst)
      .slice(0, MOST_RECORDS)
      .map((record) => ({ role, record })),
  );
  const where = { ir: { in: listed.map(({ record }) => record.ir) } };
  const rows = await ctx.db.models.identityRecord.findMany({ where });
  return listed.flatMap(({ role, record: { ir, duid, moveInDate, standing, proof } }) =>
    rows
      .filter((row) => row.ir === ir)
      .map((row) => {
        const { createdAt, importId, verification: check } = openRecord(ctx, row);
        const verification = check && `${check.outcome}, by ${check.method}`;
        return {
          role,
          ir,
          duid,
          moveInDate,
          standing,
          createdAt,
          importId,
          verification,
          printedOn: proof?.printedOn,
          isAgainst: against.includes(ir),
        };
      }),
  );
}

/** Each side's evidence, and for an operator the preview of either answer, so that it can be settled there and then. */
export async function dispute(ctx: Context, member: Member, { id = "" }: Params) {
  const { meter, dispute: open } = await requireDispute(ctx, id);
  const [all, against] = [sidesOf(meter, open), pluck(recordsAgainst(meter, open), "ir")];
  const sides = all.slice(0, MOST_SIDES);
  const records = await evidenceOf(ctx, sides, against);
  const offered = [
    ...(against.length > 0 ? [["uphold-dispute", uphold] as const] : []),
    ["dismiss-dispute", dismiss] as const,
  ];
  const outcomes = [];
  for (const [action, formOf] of offered.filter(([name]) => permitted(member).includes(name))) {
    const { button, isDangerous, plan } = await formOf(ctx, member, { dispute: id });
    outcomes.push({ action, button, isDangerous, ...shown(await plan({})) });
  }
  return {
    subjects: [id, ...pluck(records, "ir")],
    disputeId: id,
    mpxn: meter.mpxn,
    openedAt: new Date(open.createdAt),
    answer: meter.notices.find((notice) => notice.id === open.noticeId)?.answer,
    sides: await describeSides(ctx, meter, sides),
    records,
    recordsLeftOut: all.flatMap((side) => side.records).length - records.length,
    outcomes,
  };
}

export function countOpenDisputes(ctx: Context): Promise<number> {
  return ctx.db.models.dispute.count({ where: { isAsleep: false } });
}

/** The newcomers who had an incumbent, by the company behind them. */
export function newcomersSince(ctx: Context, from: Date): Promise<{ duid: string; newcomers: number }[]> {
  return ctx.db.rows(sql`
    SELECT duid, count(DISTINCT newcomer_id)::int AS newcomers FROM notices WHERE sent_at >= ${from} GROUP BY duid`);
}
