// What a change does, found by looking before and after it. A preview is the change itself, rolled back.

import { reasonAgainst } from "../access/check.ts";
import { findGrants, type Grant } from "../access/store.ts";
import { statusesOf } from "../data-users/accounts.ts";
import { lockMeters } from "../identity/meter.ts";
import { peopleOn } from "../identity/tenures.ts";
import { currentRecords, isCurrent } from "../occupancy/currency.ts";
import type { Dispute, Meter } from "../occupancy/household.ts";
import { occupancyOf } from "../occupancy/rule.ts";
import { isDisplaced } from "../occupancy/settling.ts";
import { readMeters } from "../occupancy/store.ts";
import { type Context, groupBy, inTransaction, pluck, sha256 } from "../platform/index.ts";
import { openRequests } from "../reidentification/store.ts";

export const changeKinds = [
  ...["current", "displaced", "not-current", "disputed", "undisputed"],
  ...["stops-covering", "starts-covering"],
  ...["dispute-ends", "dispute-opens", "dispute-stays"],
] as const;
export type ChangeKind = (typeof changeKinds)[number];

/** `id` is of a person, a record that names nobody, or an access record. `personId` is whom it is about. */
export type Change = {
  kind: ChangeKind;
  mpxn: string;
  id: string;
  personId: string | null;
  access?: Pick<Grant, "duid" | "wasConsent">;
};

export type Effect = {
  /** The records that become current again. */
  restored: number;
  requestsEnded: number;
  counts: Partial<Record<ChangeKind, number>>;
  /** The first few of each kind. */
  examples: Change[];
  /** Stands for all of it, examples or not. */
  digest: string;
};

const EXAMPLES = 5;

export const noEffect: Effect = { restored: 0, requestsEnded: 0, counts: {}, examples: [], digest: "" };

export function combined(a: Effect, b: Effect): Effect {
  const byKind = groupBy([...a.examples, ...b.examples], ({ kind }) => kind);
  return {
    restored: a.restored + b.restored,
    requestsEnded: a.requestsEnded + b.requestsEnded,
    counts: Object.fromEntries(changeKinds.map((kind) => [kind, (a.counts[kind] ?? 0) + (b.counts[kind] ?? 0)])),
    examples: [...byKind.values()].flatMap((changes) => changes.slice(0, EXAMPLES)),
    digest: sha256(a.digest + b.digest),
  };
}

type Look = { meters: Map<string, Meter>; covering: Map<string, Grant>; open: Set<string> };

async function look(ctx: Context, mpxns: string[]): Promise<Look> {
  const meters = await readMeters(ctx, mpxns);
  const grants = await findGrants(ctx, { mpxn: mpxns, state: "ACTIVE" });
  const statuses = await statusesOf(ctx, pluck(grants, "duid"));
  const covers = (grant: Grant): boolean =>
    !reasonAgainst(meters.get(grant.mpxn) as Meter, grant, { status: statuses.get(grant.duid) ?? "" });
  return {
    meters,
    covering: new Map(grants.filter(covers).map((grant) => [grant.ak, grant])),
    open: new Set(pluck(await openRequests(ctx, { mpxns }), "tokenRef")),
  };
}

/** People by their ids, and by its `ir` any record that names nobody. */
function currentAt(meter: Meter): Set<string> {
  const records = currentRecords(meter);
  const people = new Set([...records.flatMap(peopleOn), ...pluck(meter.residents, "personId")]);
  const nameless = records.filter((record) => peopleOn(record).length === 0);
  return new Set([...[...people].filter((id) => isCurrent(meter, id)), ...pluck(nameless, "ir")]);
}

function ofPeople(before: Meter, after: Meter): Change[] {
  const [was, is] = [currentAt(before), currentAt(after)];
  return [...new Set([...was, ...is])].flatMap((id) => {
    const personId = id.startsWith("per_") ? id : null;
    const isDisputedIn = (meter: Meter): boolean => personId !== null && occupancyOf(meter, personId) === "disputed";
    const kinds: ChangeKind[] = was.has(id) ? [] : ["current"];
    if (!is.has(id)) {
      const isBehind = after.records.some(({ ir, standing }) => ir === id && standing === "displaced");
      kinds.push(isBehind || isDisplaced(after, id) ? "displaced" : "not-current");
    } else if (isDisputedIn(before) !== isDisputedIn(after))
      kinds.push(isDisputedIn(after) ? "disputed" : "undisputed");
    return kinds.map((kind) => ({ kind, mpxn: after.mpxn, id, personId }));
  });
}

/** Told apart by who raised them, since an objection can go on as a request for a look, under another id. */
function ofDisputes(before: Meter, after: Meter): Change[] {
  const openIn = (meter: Meter): Map<string, Dispute[]> =>
    groupBy(
      meter.disputes.filter(({ isAsleep }) => !isAsleep),
      ({ personId }) => personId,
    );
  const [was, is] = [openIn(before), openIn(after)];
  return [...new Set([...was.keys(), ...is.keys()])].flatMap((personId) => {
    const [had, has] = [was.get(personId)?.length ?? 0, is.get(personId)?.length ?? 0];
    const times = (length: number, kind: ChangeKind): Change[] =>
      Array.from({ length }, () => ({ kind, mpxn: after.mpxn, id: personId, personId }));
    return [
      ...times(had - has, "dispute-ends"),
      ...times(has - had, "dispute-opens"),
      ...times(Math.min(had, has), "dispute-stays"),
    ];
  });
}

function onlyIn(one: Look, other: Look, kind: ChangeKind): Change[] {
  return [...one.covering.values()]
    .filter(({ ak }) => !other.covering.has(ak))
    .map(({ ak, mpxn, personId, duid, wasConsent }) => ({
      kind,
      mpxn,
      id: ak,
      personId,
      access: { duid, wasConsent },
    }));
}

function restoredAt(before: Meter, after: Meter): number {
  const others = before.records.filter(({ standing }) => standing !== "current" && standing !== "void");
  const irs = new Set(pluck(others, "ir"));
  return after.records.filter(({ ir, standing }) => standing === "current" && irs.has(ir)).length;
}

function between(before: Look, after: Look, touched: unknown): Effect {
  const pairs = [...before.meters].map(([mpxn, meter]) => [meter, after.meters.get(mpxn) as Meter] as const);
  const keyOf = ({ kind, mpxn, id }: Change): string => `${kind} ${mpxn} ${id}`;
  const changes = [
    ...pairs.flatMap((pair) => [...ofPeople(...pair), ...ofDisputes(...pair)]),
    ...onlyIn(before, after, "stops-covering"),
    ...onlyIn(after, before, "starts-covering"),
  ].sort((a, b) => keyOf(a).localeCompare(keyOf(b)));
  return combined(noEffect, {
    restored: pairs.reduce((sum, pair) => sum + restoredAt(...pair), 0),
    requestsEnded: [...before.open].filter((tokenRef) => !after.open.has(tokenRef)).length,
    counts: Object.fromEntries([...groupBy(changes, ({ kind }) => kind)].map(([kind, all]) => [kind, all.length])),
    examples: changes,
    digest: sha256(JSON.stringify([touched, changes.map(keyOf)])),
  });
}

/** Makes a change at these meters, and says what it did there. Its result goes into the digest. */
export function observe<T>(
  outer: Context,
  mpxns: string[],
  change: (ctx: Context) => Promise<T>,
): Promise<{ result: T; effect: Effect }> {
  return inTransaction(outer, async (ctx) => {
    await lockMeters(ctx, mpxns);
    const before = await look(ctx, mpxns);
    const result = await change(ctx);
    return { result, effect: between(before, await look(ctx, mpxns), result) };
  });
}

class Rollback<T> {
  readonly result: T;

  constructor(result: T) {
    this.result = result;
  }
}

/** Gives what `change` gives, and keeps nothing of it: no row, mail or event. */
export function rehearse<T>(outer: Context, change: (ctx: Context) => Promise<T>): Promise<T> {
  return inTransaction(outer, async (ctx) => {
    if (ctx.db === outer.db) throw new Error("A rehearsal cannot join a transaction, which would then commit it");
    throw new Rollback(await change(ctx));
  }).catch((thrown: unknown) => {
    if (thrown instanceof Rollback) return thrown.result as T;
    throw thrown;
  });
}
