// A void leaves records, or a tenancy change, out of deciding who lives at a meter, and can be taken back.

import { requireDataUser } from "../data-users/accounts.ts";
import { addVoid, countVoided, markTakenBack, voidTenancyChange } from "../identity/corrections.ts";
import { type MeterRecords, recordsAt } from "../identity/meter.ts";
import { type Listed, recordsOwnedBy, SLICE } from "../identity/records.ts";
import { calendarOf, withStanding } from "../identity/standing.ts";
import { updateRecords } from "../identity/store.ts";
import { readMeters } from "../occupancy/store.ts";
import { type Actor, ApiError, audit, type Context, inTransaction, pluck, recordReason } from "../platform/index.ts";
import { stillEligible } from "../reidentification/proof.ts";
import { openRequests } from "../reidentification/store.ts";
import { changeHome } from "./home.ts";

type ByOwner = { duid: string; importId?: string; createdFrom?: Date };
export type VoidTarget = { ir: string } | ByOwner | { sourceReference: string };

/** `restored` counts the records that become current again, and `requestsEnded` the open requests that end for good. */
type Effect = { voided: number; meters: number; restored: number; requestsEnded: number };
const noEffect: Effect = { voided: 0, meters: 0, restored: 0, requestsEnded: 0 };
export type Voided = Effect & { vid: string | null };

/** One short transaction's work. Without a `vid` it only counts. */
type Step = { mpxns: string[]; run(ctx: Context, actor: Actor, vid: string | null): Promise<Effect> };

type Change = (meter: MeterRecords) => Partial<Pick<MeterRecords, "records" | "tenancyDates">>;

function changed<T extends MeterRecords>(meter: T, change: Change): T {
  const { records, tenancyDates } = { ...meter, ...change(meter) };
  const calendar = calendarOf(meter.today, tenancyDates);
  return { ...meter, ...calendar, tenancyDates, records: withStanding(records, calendar) };
}

/** What a change would do at these meters. Call it before the change is stored. */
async function effectOf(ctx: Context, mpxns: string[], change: Change): Promise<Omit<Effect, "voided">> {
  const meters = await recordsAt(ctx, mpxns);
  let restored = 0;
  for (const meter of meters.values())
    restored += changed(meter, change).records.filter(
      ({ standing }, index) => standing === "current" && meter.records[index]?.standing !== "current",
    ).length;
  const open = await openRequests(ctx, { mpxns });
  const asked = await readMeters(ctx, pluck(open, "mpxn"));
  const ended = open.filter((request) => {
    const meter = asked.get(request.mpxn);
    return meter && stillEligible(request, changed(meter, change)).length === 0;
  });
  return { meters: meters.size, restored, requestsEnded: ended.length };
}

/** Takes every record that is meant at these meters, so that each meter changes once. */
function recordsStep(
  mpxns: string[],
  isMeant: (row: Listed & { duid: string }) => boolean,
  isEarlier?: (row: Listed) => boolean,
): Step {
  return {
    mpxns,
    async run(ctx, actor, vid) {
      const rows = await ctx.db.models.identityRecord.findMany({
        where: { mpxn: { in: mpxns }, vid: null, createdInError: false },
        select: { ir: true, duid: true, mpxn: true, createdAt: true, importId: true, vid: true },
      });
      const meant = rows.filter(isMeant);
      // A dry run has already counted any meter with a record in an earlier slice.
      const counted = new Set(meant.filter((row) => !vid && isEarlier?.(row)).map(({ mpxn }) => mpxn));
      const fresh = meant.filter(({ mpxn }) => !counted.has(mpxn));
      const irs = new Set(pluck(fresh, "ir"));
      const effect = await effectOf(ctx, pluck(fresh, "mpxn"), ({ records }) => ({
        records: records.map((each) => (irs.has(each.ir) ? { ...each, voidedBy: "operator" } : each)),
      }));
      if (vid && irs.size > 0) await mark(ctx, actor, [...irs], vid);
      return { voided: irs.size, ...effect };
    },
  };
}

async function mark(ctx: Context, actor: Actor, irs: string[], vid: string | null): Promise<void> {
  await updateRecords(ctx, irs, { vid });
  await audit(ctx, actor, vid ? "identity-record.voided" : "identity-record.restored", ...irs);
}

function tenancyStep(mpxn: string, sourceReference: string): Step {
  return {
    mpxns: [mpxn],
    async run(ctx, _actor, vid) {
      const where = { sourceReference, vid: null };
      const change = await ctx.db.models.tenancyChange.findFirst({ where });
      if (!change) return noEffect;
      const date = change.effectiveDate.toISOString().slice(0, 10);
      const effect = await effectOf(ctx, [mpxn], ({ tenancyDates }) => ({
        tenancyDates: tenancyDates.toSpliced(tenancyDates.indexOf(date), 1),
      }));
      if (vid) await voidTenancyChange(ctx, sourceReference, vid);
      return { voided: 1, ...effect };
    },
  };
}

async function* ownerSteps(ctx: Context, { duid, importId, createdFrom = new Date(0) }: ByOwner): AsyncGenerator<Step> {
  const imported = importId && (await ctx.db.models.import.findUnique({ where: { id: `${duid} ${importId}` } }));
  if (importId && !imported) return;
  const from = imported && imported.createdAt > createdFrom ? imported.createdAt : createdFrom;
  const isMeant = (row: Listed): boolean =>
    !row.vid && row.createdAt >= from && (!importId || row.importId === importId);
  for await (const slice of recordsOwnedBy(ctx, duid, from)) {
    const meant = slice.filter(isMeant);
    const [first] = meant;
    if (!first) continue;
    const isEarlier = (row: Listed): boolean => (+row.createdAt - +first.createdAt || (row.ir < first.ir ? -1 : 0)) < 0;
    yield recordsStep(pluck(meant, "mpxn"), (row) => row.duid === duid && isMeant(row), isEarlier);
  }
}

async function stepsFor(ctx: Context, target: VoidTarget): Promise<Iterable<Step> | AsyncIterable<Step>> {
  if ("duid" in target) return ownerSteps(ctx, { ...target, duid: (await requireDataUser(ctx, target.duid)).duid });
  if ("ir" in target) {
    const record = await ctx.db.models.identityRecord.findUnique({ where: target, select: { mpxn: true } });
    if (record) return [recordsStep([record.mpxn], ({ ir }) => ir === target.ir)];
    throw new ApiError("NOT001", "No identity record has this ir. Check it.", { field: "ir" });
  }
  const change = await ctx.db.models.tenancyChange.findUnique({ where: target });
  if (change) return [tenancyStep(change.mpxn, target.sourceReference)];
  throw new ApiError("NOT001", "No tenancy change has this source-reference. Check it.", { field: "source-reference" });
}

/**
 * Voids a slice at a time, each in a transaction of its own, so call it outside any. One that is cut short keeps what it
 * has done: take it back, or send it again for the rest.
 */
export async function makeVoid(
  outer: Context,
  actor: Actor,
  target: VoidTarget,
  { reason, dryRun = false }: { reason?: string; dryRun?: boolean },
): Promise<Voided> {
  const steps = await stepsFor(outer, target);
  const vid = dryRun ? null : await storeVoid(outer, actor, target, reason);
  const total: Voided = { vid, ...noEffect };
  for await (const step of steps) {
    const effect = vid
      ? await changeHome(outer, step.mpxns, async (ctx) => {
          const done = await step.run(ctx, actor, vid);
          await countVoided(ctx, vid, done.voided);
          return done;
        })
      : await step.run(outer, actor, null);
    for (const count of ["voided", "meters", "restored", "requestsEnded"] as const) total[count] += effect[count];
  }
  return total;
}

function storeVoid(outer: Context, actor: Actor, target: VoidTarget, reason: string | undefined): Promise<string> {
  return inTransaction(outer, async (ctx) => {
    const vid = await addVoid(ctx, actor, !("duid" in target && target.duid === actor), target);
    if (reason) await recordReason(ctx, reason);
    await audit(ctx, actor, "void.made", vid);
    return vid;
  });
}

/** The owner's own undo. An import that it never made voids nothing. */
export async function undoImport(ctx: Context, duid: string, importId: string): Promise<Effect> {
  const imported = await ctx.db.models.import.findUnique({ where: { id: `${duid} ${importId}` } });
  return makeVoid(ctx, duid, { duid, importId }, { dryRun: !imported });
}

export function noSuchVoid(): ApiError {
  return new ApiError(
    "NOT001",
    'No void has this vid. The console lists them under "Voids and imports", at /console/voids.',
  );
}

/** Gives how many records and tenancy changes count again. Like `makeVoid`, it is many transactions. */
export async function takeVoidBack(outer: Context, actor: Actor, vid: string): Promise<number> {
  const { void: voids, identityRecord, tenancyChange } = outer.db.models;
  const stored = await voids.findUnique({ where: { vid } });
  if (!stored) throw noSuchVoid();
  if (stored.takenBackAt)
    throw new ApiError("CON001", "This void has already been taken back. Nothing more is needed.");
  let count = 0;
  for (;;) {
    const slice = await identityRecord.findMany({ where: { vid }, select: { ir: true, mpxn: true }, take: SLICE });
    if (slice.length === 0) break;
    await changeHome(outer, pluck(slice, "mpxn"), (ctx) => mark(ctx, actor, pluck(slice, "ir"), null));
    count += slice.length;
  }
  const { sourceReference } = stored.target as { sourceReference?: string };
  const where = { sourceReference, vid };
  const change = sourceReference ? await tenancyChange.findFirst({ where }) : null;
  await changeHome(outer, change ? [change.mpxn] : [], async (ctx) => {
    if (change) await voidTenancyChange(ctx, change.sourceReference, null);
    await markTakenBack(ctx, vid);
    await audit(ctx, actor, "void.taken-back", vid);
  });
  return count + (change ? 1 : 0);
}
