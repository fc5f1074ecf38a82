// What a void covers, a slice at a time. Making it, taking it back and previewing either all go the same way.

import { requireDataUser } from "../data-users/accounts.ts";
import { voidTenancyChange } from "../identity/corrections.ts";
import { withWholeProofs } from "../identity/proof-store.ts";
import { type Bookmark, type Listed, recordsOwnedBy } from "../identity/records.ts";
import { updateRecords } from "../identity/store.ts";
import type { VoidTarget } from "../identity/void-store.ts";
import { type Actor, ApiError, audit, type Context, pluck } from "../platform/index.ts";
import { type Effect, observe } from "./effects.ts";
import { changeHome } from "./home.ts";

/** `until` is when the company's newest record was made. Those that arrive later were in no preview, and are left. */
export type Scope = { target: VoidTarget; until: Date | null };

/** The void that things are under, and the one that they go under. One of the two is null. */
export type Move = { from: string | null; to: string | null; actor: Actor };

export type Moved = { moved: number; meters: number; effect: Effect };

/** One short transaction's work. `size` is how many it has come upon, and `last` is where the next one starts. */
export type Slice = { size: number; last: Bookmark; move(ctx: Context, move: Move): Promise<Moved> };

type Row = Listed & { duid: string };

const select = { ir: true, duid: true, mpxn: true, createdAt: true, importId: true, vid: true, createdInError: true };

/** For a target of one slice, which only needs to be known as done. */
const END: Bookmark = { createdAt: new Date(0), ir: "" };

/** A record that was created in error decides nothing as it is. */
function isUnder({ vid, createdInError }: Listed, from: string | null): boolean {
  return vid === from && (from !== null || !createdInError);
}

/** It takes all that `pick` does at these records' meters, so that each meter changes once. */
function recordsSlice(found: Listed[], last: Bookmark, pick: (rows: Row[]) => Row[]): Slice {
  const mpxns = pluck(found, "mpxn");
  async function mark(ctx: Context, { from, to, actor }: Move): Promise<[string, string][]> {
    const all = await ctx.db.models.identityRecord.findMany({ where: { mpxn: { in: mpxns } }, select });
    const rows = pick(all.filter((row) => isUnder(row, from))).sort((a, b) => a.ir.localeCompare(b.ir));
    await updateRecords(ctx, pluck(rows, "ir"), { vid: to });
    await audit(ctx, actor, to ? "identity-record.voided" : "identity-record.restored", ...pluck(rows, "ir"));
    return rows.map(({ ir, mpxn }) => [ir, mpxn]);
  }
  return {
    size: found.length,
    last,
    async move(outer, move) {
      const { result, effect } = await observe(outer, mpxns, (ctx) => changeHome(ctx, mpxns, (at) => mark(at, move)));
      return { moved: result.length, meters: new Set(result.map(([, mpxn]) => mpxn)).size, effect };
    },
  };
}

function tenancySlice({ mpxn, sourceReference }: { mpxn: string; sourceReference: string }): Slice {
  return {
    size: 1,
    last: END,
    async move(outer, { from, to }) {
      const { result, effect } = await observe(outer, [mpxn], (ctx) =>
        changeHome(ctx, [mpxn], (at) => voidTenancyChange(at, sourceReference, from, to)),
      );
      return { moved: result, meters: result, effect };
    },
  };
}

type Walk = { from: string | null; after?: Bookmark; isRehearsal?: boolean };

function isUpTo(row: Bookmark, mark: Bookmark): boolean {
  return +row.createdAt === +mark.createdAt ? row.ir <= mark.ir : row.createdAt < mark.createdAt;
}

async function* ownerSlices(
  ctx: Context,
  { duid, importId, createdFrom = new Date(0) }: Extract<VoidTarget, { duid: string }>,
  until: Date | null,
  { from, after, isRehearsal }: Walk,
): AsyncGenerator<Slice> {
  const imported = importId && (await ctx.db.models.import.findUnique({ where: { id: `${duid} ${importId}` } }));
  if (importId && !imported) return;
  const since = imported && imported.createdAt > createdFrom ? imported.createdAt : createdFrom;
  const isInTime = ({ createdAt }: Listed): boolean => createdAt >= since && (!until || createdAt <= until);
  const isMeant = (row: Listed): boolean => isInTime(row) && (!importId || row.importId === importId);
  let reached = after ?? { createdAt: since, ir: "" };
  for await (const listed of recordsOwnedBy(ctx, duid, reached)) {
    if (!listed.some(isInTime)) return;
    const found = listed.filter((row) => isMeant(row) && isUnder(row, from));
    const [last, earlier] = [found.at(-1), reached];
    if (!last) continue;
    reached = last;
    yield recordsSlice(found, last, (rows) => {
      const meant = rows.filter((row) => row.duid === duid && isMeant(row));
      // An earlier slice took all at its meters. In a rehearsal that has been rolled back, and must not count twice.
      const done = new Set(meant.flatMap((row) => (isRehearsal && isUpTo(row, earlier) ? row.mpxn : [])));
      return meant.filter(({ mpxn }) => !done.has(mpxn));
    });
  }
}

/** Of what is under the void `from`, or with null, under none. */
export async function* slicesOf(ctx: Context, { target, until }: Scope, walk: Walk): AsyncGenerator<Slice> {
  const { tenancyChange, identityRecord } = ctx.db.models;
  if ("duid" in target) return yield* ownerSlices(ctx, target, until, walk);
  if ("sourceReference" in target) {
    const change = await tenancyChange.findFirst({ where: { ...target, vid: walk.from } });
    if (change) yield tenancySlice(change);
    return;
  }
  const irs = await withWholeProofs(ctx, "ir" in target ? [target.ir] : target.irs);
  const named = await identityRecord.findMany({ where: { ir: { in: irs } }, select });
  const found = named.filter((row) => isUnder(row, walk.from));
  if (found.length > 0) yield recordsSlice(found, END, (rows) => rows.filter(({ ir }) => irs.includes(ir)));
}

/** Throws if the target names something that does not exist. */
export async function scopeOf(ctx: Context, target: VoidTarget): Promise<Scope> {
  const { tenancyChange, identityRecord } = ctx.db.models;
  if ("duid" in target) {
    const { duid } = await requireDataUser(ctx, target.duid);
    const newest = await identityRecord.findFirst({ where: { duid }, orderBy: { createdAt: "desc" }, select });
    return { target, until: newest?.createdAt ?? new Date(0) };
  }
  if ("ir" in target && (await identityRecord.count({ where: target })) === 0)
    throw new ApiError("NOT001", "No identity record has this ir. Check it.", { field: "ir" });
  if ("sourceReference" in target && (await tenancyChange.count({ where: target })) === 0)
    throw new ApiError("NOT001", "No tenancy change has this source-reference. Check it.", {
      field: "source-reference",
    });
  return { target, until: null };
}

/** How many things it would void. */
export async function sizeOf(ctx: Context, scope: Scope): Promise<number> {
  let total = 0;
  for await (const { size } of slicesOf(ctx, scope, { from: null })) total += size;
  return total;
}
