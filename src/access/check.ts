import { type DataUser, statusesOf } from "../data-users/accounts.ts";
import { suppliersOf } from "../directory/store.ts";
import { recordsNaming } from "../identity/meter.ts";
import type { Meter } from "../occupancy/household.ts";
import { homeProofOf } from "../occupancy/proofs.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import { lookUpMeters } from "../occupancy/store.ts";
import { ApiError, type Context, givingWay, inSlices, perService, pluck } from "../platform/index.ts";
import { noteCovered } from "./covered-days.ts";
import { type DataFrom, dataFromOf } from "./data-from.ts";
import { occupancyOfAccess } from "./occupancy.ts";
import { type AccessRecord, findAccessRecords, type Grant, noSuchAccessRecord } from "./store.ts";
import { type CheckReason, checkReasons, type DataType, isConsent } from "./terms.ts";

/** `duid` is the company that wants the readings, and `from` their first day. */
export type Question = { ak: string; mpxn: string; "data-type": DataType; duid?: string; from?: string };

/** `found` is left out for the wrong meter or company, so that a key alone tells nothing of its customer. */
export type Check = {
  reason: CheckReason | null;
  found?: { record: AccessRecord; occupancy: Occupancy | null; dataFrom: DataFrom | null; homeProvedAt?: string };
};

type Caller = Pick<DataUser, "duid" | "role">;

/** Why it releases nothing at all, whatever is asked for. `asked` adds the reasons that depend on that. */
export function reasonAgainst(
  meter: Meter,
  grant: Grant,
  holder: { status: string },
  asked: Partial<Record<CheckReason, boolean>> = {},
): CheckReason | null {
  const { state, wasConsent } = grant;
  const occupancy = occupancyOfAccess(meter, grant);
  const holds: Partial<Record<CheckReason, boolean>> = {
    ...asked,
    revoked: state === "REVOKED",
    expired: state === "EXPIRED",
    "holder-not-active": holder.status !== "active",
    "occupant-left": occupancy === "not-current",
    "occupant-unsettled": wasConsent && (occupancy === "unsettled" || occupancy === "disputed"),
    unconfirmed: wasConsent && grant.customerConfirmed === "none",
  };
  return checkReasons.find((reason) => holds[reason]) ?? null;
}

/** Anyone else could learn when a stranger moved in, by registering access on their own word. */
function isGivenDataFrom({ duid, role }: Caller, grant: Grant): boolean {
  return (
    role === "provider" || (grant.duid === duid && isConsent(grant.legalBasis) && grant.customerConfirmed !== "none")
  );
}

/** Whether each access record allows that data to be released, at this moment. Undefined for an unknown key. */
async function checkEach(ctx: Context, caller: Caller, questions: Question[]): Promise<(Check | undefined)[]> {
  const found = await findAccessRecords(ctx, { aks: pluck(questions, "ak") });
  const records = new Map(found.map((record) => [record.ak, record]));
  const mpxns = pluck(found, "mpxn");
  const [statuses, meters, suppliers] = await Promise.all([
    statusesOf(ctx, pluck(found, "duid")),
    lookUpMeters(ctx, mpxns),
    suppliersOf(ctx, mpxns),
  ]);
  return questions.map(({ ak, mpxn, "data-type": dataType, duid, from }): Check | undefined => {
    const record = records.get(ak);
    if (!record) return undefined;
    const isGiven = isGivenDataFrom(caller, record);
    if (from && !isGiven) {
      const message =
        "from is only for a provider, or the holder of a consent that its customer confirmed. Leave it out.";
      throw new ApiError("AUTH003", message, { field: "from" });
    }
    if (record.mpxn !== mpxn) return { reason: "wrong-meter" };
    if (duid && record.duid !== duid) return { reason: "wrong-company" };
    const meter = meters.get(mpxn) as Meter;
    const occupancy = occupancyOfAccess(meter, record);
    // Or a company could learn anyone's date, with a passkey of its own on a record that it gives their address.
    const isStranger =
      (occupancy === "unsettled" || occupancy === "disputed") &&
      recordsNaming(meter.records, record.personId ?? "").length === 0;
    const dataFrom =
      isGiven && (caller.role === "provider" || !isStranger) ? dataFromOf(meter, record, suppliers.get(mpxn)) : null;
    const holder = { status: statuses.get(record.duid) ?? "" };
    const reason = reasonAgainst(meter, record, holder, {
      "data-type": !record.terms.processing["data-types"].includes(dataType),
      "before-occupancy": from !== undefined && (!dataFrom || from < dataFrom.date),
    });
    const homeProvedAt = dataFrom ? homeProofOf(meter, record.personId ?? "")?.provedAt : undefined;
    return { reason, found: { record, occupancy, dataFrom, homeProvedAt } };
  });
}

function coveredFor({ role }: Caller, checks: (Check | undefined)[]): string[] {
  return role === "provider" ? checks.flatMap((check) => (check?.reason === null && check.found?.record.ak) || []) : [];
}

export async function checkAccess(ctx: Context, caller: Caller, question: Question): Promise<Check> {
  const [check] = await checkEach(ctx, caller, [question]);
  if (!check) throw noSuchAccessRecord();
  await noteCovered(ctx, coveredFor(caller, [check]));
  return check;
}

const SLICE = 50;
/** Two, so that the database reads one slice while we judge another. */
const lanesOf = perService((): Promise<unknown>[] => [Promise.resolve(), Promise.resolve()]);

function inTurn<T>(ctx: Context, work: () => Promise<T>): Promise<T> {
  const lanes = lanesOf(ctx);
  const done = (lanes.shift() as Promise<unknown>).then(work);
  // A failure is its own batch's alone.
  lanes.push(done.catch(() => undefined));
  return done;
}

/**
 * An instance's batches take turns, a slice at a time, and keep only what `keep` makes of each answer. So however many
 * there are, they hold two slices' records in memory, and leave the pool and the event loop to other callers.
 */
export async function checkMany<Kept>(
  ctx: Context,
  caller: Caller,
  questions: Question[],
  keep: (check: Check | undefined, question: Question) => Kept,
): Promise<Kept[]> {
  const covered: string[] = [];
  const giveWay = givingWay(ctx);
  const slices = inSlices(questions, SLICE).map((slice) =>
    inTurn(ctx, async () => {
      await giveWay();
      const checks = await checkEach(ctx, caller, slice);
      covered.push(...coveredFor(caller, checks));
      return slice.map((question, index) => keep(checks[index], question));
    }),
  );
  const kept = (await Promise.all(slices)).flat();
  await noteCovered(ctx, covered);
  return kept;
}
