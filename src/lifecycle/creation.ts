import type { DataUser } from "../data-users/accounts.ts";
import { type MeterRecords, recordsAt } from "../identity/meter.ts";
import { insertRecords, type NewRecord, newRecordRow } from "../identity/records.ts";
import { calendarOf, type Tenure, withStanding } from "../identity/standing.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { audit } from "../platform/audit.ts";
import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError, type Fault } from "../platform/errors.ts";
import type { IdentityRecord as RecordRow } from "../platform/generated/client.ts";
import { type Started, startForOwner } from "../reidentification/start.ts";
import { changingMeters } from "./meters.ts";

/** For one Data User at one meter. Every look-up there reads them all. */
const MOST_RECORDS = 100;

const tooMany: Fault = {
  field: "pii-principal.mpxn",
  message: `You already have ${MOST_RECORDS} records at this meter, which is the most allowed. Change one of them, or erase some first.`,
};

async function insert(ctx: Context, duid: string, rows: RecordRow[]): Promise<void> {
  if (rows.length === 0) return;
  await insertRecords(ctx, rows);
  await audit(ctx, duid, "identity-record.created", ...rows.map((row) => row.ir));
}

/** With `passkeyReturnUrl`, also opens the session in which the customer registers a first passkey. */
export function createRecord(
  outer: Context,
  dataUser: DataUser,
  record: NewRecord,
  passkeyReturnUrl?: string,
): Promise<{ ir: string; enrolment?: Started }> {
  const { duid } = dataUser;
  return changingMeters(outer, [record.mpxn], async (ctx) => {
    // Counted here, since the planner would otherwise be free to go through all of the company's records.
    const held = await ctx.db.rows<{ duid: string }>(sql`
      SELECT duid FROM identity_records WHERE mpxn = ${record.mpxn} AND vid IS NULL AND anonymised_at IS NULL`);
    if (held.filter((each) => each.duid === duid).length >= MOST_RECORDS) throw new ApiError("CON001", [tooMany]);
    const row = newRecordRow(ctx, duid, record);
    await insert(ctx, duid, [row]);
    if (!passkeyReturnUrl) return { ir: row.ir };
    const options = { method: "passkey-register", returnUrl: passkeyReturnUrl } as const;
    return { ir: row.ir, enrolment: await startForOwner(ctx, dataUser, row.ir, options, true) };
  });
}

export type Imported = {
  result: "created" | "exists" | "refused";
  ir: string | null;
  displaces: boolean;
  conflict?: Fault;
};

function tenureOf({ moveInDate, personal }: NewRecord): Tenure {
  return {
    moveInDate,
    mailbox: personal.email && mailboxOf(personal.email),
    verificationOutcome: personal.verification?.outcome ?? null,
    moveOutDate: null,
    leftOn: null,
    erasedOn: null,
    createdInError: false,
    voidedBy: null,
  };
}

/** Whether another company's record would stop being current, today or when this one's date comes. */
function displaces(meter: MeterRecords, duid: string, added: Tenure): boolean {
  if (meter.records.every((record) => record.duid === duid)) return false;
  const calendar = calendarOf(added.moveInDate > meter.today ? added.moveInDate : meter.today, meter.tenancyDates);
  const after = withStanding<Tenure>([...meter.records, added], calendar);
  return withStanding(meter.records, calendar).some(
    (record, index) => record.duid !== duid && record.standing === "current" && after[index]?.standing !== "current",
  );
}

type Import = { importId?: string; dryRun: boolean };

/** Creates each record unless the caller has one with its meter, date and email, so an import can be run again. */
export function importRecords(outer: Context, duid: string, records: NewRecord[], given: Import): Promise<Imported[]> {
  const mpxns = records.map((record) => record.mpxn);
  const run = async (ctx: Context): Promise<Imported[]> => {
    const meters = await recordsAt(ctx, mpxns);
    const own = new Map<string, (Tenure & { ir: string | null })[]>(
      [...meters].map(([mpxn, meter]) => [
        mpxn,
        meter.records.filter((record) => record.duid === duid && !record.erasedOn && !record.voidedBy),
      ]),
    );
    const rows: RecordRow[] = [];
    const results = records.map((record): Imported => {
      const [tenure, held = [], meter] = [tenureOf(record), own.get(record.mpxn), meters.get(record.mpxn)];
      const twin = held.find(
        ({ moveInDate, mailbox }) => moveInDate === tenure.moveInDate && mailbox === tenure.mailbox,
      );
      if (twin) return { result: "exists", ir: twin.ir, displaces: false };
      if (held.length >= MOST_RECORDS) return { result: "refused", ir: null, displaces: false, conflict: tooMany };
      const row = given.dryRun ? undefined : newRecordRow(ctx, duid, { ...record, importId: given.importId });
      if (row) rows.push(row);
      const ir = row?.ir ?? null;
      held.push({ ...tenure, ir });
      return { result: "created", ir, displaces: meter !== undefined && displaces(meter, duid, tenure) };
    });
    await insert(ctx, duid, rows);
    if (given.importId && rows[0])
      await countImport(ctx, rows[0], rows.length, results.filter((each) => each.displaces).length);
    return results;
  };
  return given.dryRun ? run(outer) : changingMeters(outer, mpxns, run);
}

async function countImport(ctx: Context, first: RecordRow, records: number, displacing: number): Promise<void> {
  const { duid, importId, createdAt } = first;
  await ctx.db.rows(sql`
    INSERT INTO imports AS i (id, duid, import_id, records, displacing, created_at)
    VALUES (${`${duid} ${importId}`}, ${duid}, ${importId}, ${records}, ${displacing}, ${createdAt})
    ON CONFLICT (id) DO UPDATE SET records = i.records + excluded.records, displacing = i.displacing + excluded.displacing,
      created_at = least(i.created_at, excluded.created_at)`);
}
