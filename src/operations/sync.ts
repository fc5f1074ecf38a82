import type { DataUser } from "../data-users/accounts.ts";
import { changedBy, type DetailName } from "../identity/details.ts";
import { type Known, knownAt, matchOf, type Row } from "../identity/matching.ts";
import { countingRecordsAt, type MeterRecords } from "../identity/meter.ts";
import type { NewRecord } from "../identity/records.ts";
import { findPerson } from "../people/store.ts";
import { type Context, type Fault, inSlices, pluck } from "../platform/index.ts";
import { applyChange, datesFault, planChange } from "./change.ts";
import { displaces, importRecords } from "./creation.ts";
import { changeHome } from "./home.ts";
import { rationed } from "./probing.ts";

export type SyncRow = Row & { customerReference: string; expressedBy?: string };
type Options = { importId?: string; dryRun: boolean };

export type Synced = {
  result: "created" | "updated" | "handed-over" | "unchanged" | "refused";
  ir: string | null;
  displaces: boolean | null;
  changed: DetailName[];
  refusal?: { code: "VAL001" | "CON001"; faults: Fault[] };
};

/** A row, and what would come of it. One that is `created` has its `record`. */
type Step = { row: SyncRow; outcome: Synced; record?: NewRecord };

/** Few enough meters to lock at once while each is changed. */
const SLICE = 100;

const nothing = { ir: null, displaces: false, changed: [] };

function refused(code: "VAL001" | "CON001", fault: Fault, ir: string | null = null): Synced {
  return { ...nothing, result: "refused", ir, refusal: { code, faults: [fault] } };
}

function creation(row: SyncRow, others: Known[]): Step {
  const { mpxn, moveInDate, expressedBy, customerReference } = row;
  if (!moveInDate || !expressedBy) {
    const field = moveInDate ? "expressed-by" : "pii-principal.move-in-date";
    const message = `${field} is required, since no record of yours has this meter and customer-reference. Add it.`;
    return { row, outcome: refused("VAL001", { field, message }) };
  }
  // A spreadsheet that drops a reference's leading zeros would otherwise give every customer a second record.
  const twin = others.find((each) => each.moveInDate === moveInDate && row.email && each.email === row.email);
  if (twin) {
    const message = `${twin.ir} has this meter, date and email under another customer-reference. Correct the reference here, or PATCH that record's.`;
    return { row, outcome: refused("CON001", { field: "customer-reference", message }, twin.ir) };
  }
  const personal = {
    email: row.email ?? undefined,
    address: row.address ?? undefined,
    verification: row.verification ?? undefined,
  };
  const moveOutDate = row.moveOutDate ?? undefined;
  const record = { mpxn, moveInDate, moveOutDate, expressedBy, personal, customerReference };
  return { row, record, outcome: { ...nothing, result: "created" } };
}

async function update(ctx: Context, meter: MeterRecords, match: Known, row: SyncRow): Promise<Synced> {
  const { ir, duid } = match;
  const changed = changedBy(match, row);
  if (changed.length === 0) return { ...nothing, result: "unchanged", ir };
  let { personId } = match;
  if (changed.includes("email"))
    personId = row.email ? ((await findPerson(ctx, row.email))?.personId ?? "someone new") : null;
  const { handover, after } = planChange(match, row, personId, ctx.clock.now());
  const fault = datesFault(after, row);
  if (fault) return refused("VAL001", fault, ir);
  // Its verification was not read unless the row gave one.
  const dropsVerification = after.verification === null && row.verification === undefined && match.verificationOutcome;
  return {
    result: handover ? "handed-over" : "updated",
    ir,
    displaces: displaces(meter, duid, { ...match, personId, moveInDate: after.moveInDate }, match),
    changed: [...changedBy(match, after), ...(dropsVerification ? (["principal-verification"] as const) : [])],
  };
}

/** Reads, and changes nothing. */
async function stepsFor(ctx: Context, duid: string, rows: SyncRow[]): Promise<Step[]> {
  const meters = await countingRecordsAt(ctx, pluck(rows, "mpxn"));
  const known = await knownAt(ctx, duid, meters, rows);
  const steps: Step[] = [];
  for (const row of rows) {
    const [meter, records = []] = [meters.get(row.mpxn), known.get(row.mpxn)];
    const match = matchOf(records, row);
    // A record with no reference goes to the first row that fits it.
    if (match) records.splice(records.indexOf(match), 1);
    steps.push(meter && match ? { row, outcome: await update(ctx, meter, match, row) } : creation(row, records));
  }
  return steps;
}

const writes = ({ outcome }: Step): boolean => outcome.result !== "unchanged" && outcome.result !== "refused";

async function take(ctx: Context, dataUser: DataUser, steps: Step[], options: Options): Promise<Step[]> {
  for (const step of options.dryRun ? [] : steps.filter(writes))
    if (step.outcome.ir) await applyChange(ctx, dataUser, step.outcome.ir, step.row);
  const creations = steps.filter(({ record }) => record);
  if (creations.length === 0) return steps;
  const records = creations.flatMap(({ record }) => record ?? []);
  const imported = await importRecords(ctx, dataUser.duid, records, { ...options, areNew: true });
  for (const [index, { conflict, ir, displaces }] of imported.entries())
    (creations[index] as Step).outcome = conflict
      ? refused("CON001", conflict)
      : { result: "created", ir, displaces, changed: [] };
  return steps;
}

/** Only rows that would change something take their meters' locks, and are then judged afresh. */
async function syncSlice(outer: Context, dataUser: DataUser, rows: SyncRow[], options: Options): Promise<Step[]> {
  const steps = await stepsFor(outer, dataUser.duid, rows);
  if (options.dryRun) return take(outer, dataUser, steps, options);
  const busy = pluck(steps.filter(writes), "row");
  if (busy.length === 0) return steps;
  const taken = await changeHome(outer, pluck(busy, "mpxn"), async (ctx) =>
    take(ctx, dataUser, await stepsFor(ctx, dataUser.duid, busy), options),
  );
  return [...steps, ...taken];
}

const repeated: Fault = {
  field: "customer-reference",
  message: "An earlier row has this meter and customer-reference. Give one row for each.",
};

/** Brings the caller's records into step with these rows. Each slice commits, and all of it is safe to run again. */
export async function syncRecords(
  ctx: Context,
  dataUser: DataUser,
  rows: SyncRow[],
  options: Options,
): Promise<Synced[]> {
  // Two rows for one record would change it there and back every night, and mail its customer each time.
  const firsts = new Map<string, SyncRow>();
  for (const row of rows) {
    const key = `${row.mpxn} ${row.customerReference}`;
    if (!firsts.has(key)) firsts.set(key, row);
  }
  const distinct = [...firsts.values()];
  const outcomes = new Map<SyncRow, Synced>();
  for (const slice of inSlices(distinct, SLICE))
    for (const { row, outcome } of await syncSlice(ctx, dataUser, slice, options)) outcomes.set(row, outcome);
  const results = rows.map((row) => outcomes.get(row) ?? refused("CON001", repeated));
  return rationed(ctx, { duid: dataUser.duid, dryRun: options.dryRun }, pluck(rows, "mpxn"), results);
}
