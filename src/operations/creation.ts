import type { DataUser } from "../data-users/accounts.ts";
import { countImport } from "../identity/corrections.ts";
import { type Details, detailsOf } from "../identity/details.ts";
import { knownAt, repeatOf } from "../identity/matching.ts";
import { countingRecordsAt, type MeterRecords } from "../identity/meter.ts";
import type { NewRecord } from "../identity/records.ts";
import { type Claim, calendarOf, withStanding } from "../identity/standing.ts";
import { countRecords, insertRecords, type RecordCount } from "../identity/store.ts";
import { peopleAt } from "../people/store.ts";
import { ApiError, audit, type Context, type Fault, mailboxOf, newId, pluck } from "../platform/index.ts";
import { type Started, startForOwner } from "../reidentification/start.ts";
import { changeHome } from "./home.ts";
import { rationed } from "./probing.ts";

/** For one Data User at one meter. Every look-up there reads them all. */
const MOST_RECORDS = 100;

/** The same, counting void and erased ones, which are kept for good. */
const MOST_MADE = 1000;

function limitReached({ held, made }: RecordCount = { held: 0, made: 0 }): Fault | undefined {
  const field = "pii-principal.mpxn";
  if (made >= MOST_MADE)
    return {
      field,
      message: `You have made ${MOST_MADE} records at this meter, counting void and erased ones, which is the most allowed. Change one that you still have.`,
    };
  if (held < MOST_RECORDS) return undefined;
  return {
    field,
    message: `You already have ${MOST_RECORDS} records at this meter, which is the most allowed. Change one of them, or erase some first.`,
  };
}

async function insert(ctx: Context, duid: string, records: (NewRecord & { ir: string })[]): Promise<void> {
  if (records.length === 0) return;
  const people = await peopleAt(
    ctx,
    records.flatMap(({ personal }) => personal.email ?? []),
  );
  const personAt = (email = ""): string | null => people.get(mailboxOf(email)) ?? null;
  await insertRecords(
    ctx,
    duid,
    records.map((record) => ({ ...record, personId: personAt(record.personal.email) })),
  );
  await audit(ctx, duid, "identity-record.created", ...records.map(({ ir }) => ir));
}

/** With `passkeyReturnUrl`, also opens the session in which the customer registers a first passkey. */
export function createRecord(
  outer: Context,
  dataUser: DataUser,
  record: NewRecord,
  passkeyReturnUrl?: string,
): Promise<{ ir: string; enrolment?: Started }> {
  const { duid } = dataUser;
  return changeHome(outer, [record.mpxn], async (ctx) => {
    const conflict = limitReached((await countRecords(ctx, duid, [record.mpxn])).get(record.mpxn));
    if (conflict) throw new ApiError("CON001", [conflict]);
    const ir = newId("ir");
    await insert(ctx, duid, [{ ...record, ir }]);
    if (!passkeyReturnUrl) return { ir };
    const options = { method: "passkey-register", returnUrl: passkeyReturnUrl } as const;
    return { ir, enrolment: await startForOwner(ctx, dataUser, ir, options, true) };
  });
}

export type Imported = {
  result: "created" | "exists" | "refused";
  ir: string | null;
  displaces: boolean | null;
  conflict?: Fault;
};

function claimOf({ moveInDate, moveOutDate, personal }: NewRecord, meter?: MeterRecords): Claim {
  const mailbox = personal.email && mailboxOf(personal.email);
  return {
    moveInDate,
    mailbox,
    personId: meter?.records.find((each) => mailbox && each.mailbox === mailbox)?.personId ?? null,
    tenures: [],
    verificationOutcome: personal.verification?.outcome ?? null,
    moveOutDate: moveOutDate ?? null,
    leftOn: null,
    erasedOn: null,
    createdInError: false,
    voidedBy: null,
  };
}

/** Whether another company's record would stop being current, today or when this one's date comes. */
export function displaces(meter: MeterRecords, duid: string, added: Claim, replaced?: { ir: string }): boolean {
  if (meter.records.every((record) => record.duid === duid)) return false;
  const day = added.moveInDate > meter.today ? added.moveInDate : meter.today;
  const calendar = { ...calendarOf(day, meter.tenancyDates), vacatedOn: meter.vacatedOn };
  const kept = meter.records.map((record) => (record.ir === replaced?.ir ? added : record));
  const after = withStanding<Claim>(replaced ? kept : [...kept, added], calendar);
  return withStanding(meter.records, calendar).some(
    (record, index) => record.duid !== duid && record.standing === "current" && after[index]?.standing !== "current",
  );
}

/** `areNew`: the caller holds the locks, and has matched these with none of its records. It rations `displaces` itself. */
type Import = { importId?: string; dryRun: boolean; areNew?: boolean };

/** Creates each record unless the caller has it already, so an import can be run again. */
export async function importRecords(
  outer: Context,
  duid: string,
  records: NewRecord[],
  { importId, dryRun, areNew }: Import,
): Promise<Imported[]> {
  const mpxns = pluck(records, "mpxn");
  const run = async (ctx: Context): Promise<Imported[]> => {
    const meters = await countingRecordsAt(ctx, mpxns);
    const counts = await countRecords(ctx, duid, mpxns);
    const given = records.map((record) => ({ ...detailsOf(record), mpxn: record.mpxn }));
    const own: Map<string, (Details & { ir: string | null })[]> = await knownAt(ctx, duid, meters, given);
    const rows: (NewRecord & { ir: string })[] = [];
    const since = ctx.clock.now();
    const results = records.map((record): Imported => {
      const [held = [], meter] = [own.get(record.mpxn), meters.get(record.mpxn)];
      const claim = claimOf(record, meter);
      const repeat = areNew ? undefined : repeatOf(held, detailsOf(record));
      if (repeat) {
        const { conflict } = repeat;
        return { result: conflict ? "refused" : "exists", ir: repeat.record.ir, displaces: false, conflict };
      }
      const made = counts.get(record.mpxn)?.made ?? 0;
      const conflict = limitReached({ held: held.length, made });
      if (conflict) return { result: "refused", ir: null, displaces: false, conflict };
      counts.set(record.mpxn, { held: held.length + 1, made: made + 1 });
      const ir = dryRun ? null : newId("ir");
      if (ir) rows.push({ ...record, ir, importId });
      held.push({ ...detailsOf(record), ir });
      return { result: "created", ir, displaces: meter !== undefined && displaces(meter, duid, claim) };
    });
    await insert(ctx, duid, rows);
    if (importId && rows.length > 0)
      await countImport(ctx, { duid, importId, since }, rows.length, results.filter((each) => each.displaces).length);
    return results;
  };
  const results = await (dryRun ? run(outer) : changeHome(outer, mpxns, run));
  return areNew ? results : rationed(outer, { duid, dryRun }, mpxns, results);
}
