import { findGrants, moveAccess } from "../access/store.ts";
import { withdrawAll } from "../access/withdrawal.ts";
import { findOccupant, type Occupant, occupantsOf, recordsNaming } from "../identity/meter.ts";
import { personalColumns, traceOf } from "../identity/personal.ts";
import { meterOfOwn, readRecord, requireOwned } from "../identity/records.ts";
import { replaceTenures, updateRecords } from "../identity/store.ts";
import { peopleOn } from "../identity/tenures.ts";
import { without } from "../occupancy/people.ts";
import { readMeter, saveMeter } from "../occupancy/store.ts";
import { dropJobsOfRecord } from "../outbox/jobs.ts";
import { addErasure, changeErasure, type Erasure, readErasure } from "../people/erasures.ts";
import { deletePerson, findPerson } from "../people/store.ts";
import { type Actor, ApiError, audit, type Context, inTransaction, recordReason } from "../platform/index.ts";
import { disownByAddress, forgetStates, noteMailDropped } from "../reidentification/store.ts";
import { combined, type Effect, noEffect, observe, rehearse } from "./effects.ts";
import { changeHome, changePeople, metersOfPerson } from "./home.ts";
import { type Begin, leaseFrom, onBehalfOf, work } from "./jobs.ts";
import { release } from "./people.ts";

/** The meter and the dates stay, so that an earlier occupant does not become current again. Gives the time of erasure. */
export async function erase(ctx: Context, actor: Actor, record: Occupant, createdInError: boolean): Promise<Date> {
  const { ir, mpxn, duid } = record;
  const salt = (await occupantsOf(ctx, mpxn)).findLast(({ emailTrace }) => emailTrace)?.emailTrace?.salt;
  const emailTrace = record.givenEmail && !createdInError ? traceOf(record.givenEmail, salt) : undefined;
  const erasedAt = (await readRecord(ctx, duid, ir)).erasedAt ?? ctx.clock.now();
  await updateRecords(ctx, [ir], {
    ...personalColumns(ctx, ir, { emailTrace }),
    // A record that failed verification displaced nobody, and erasing it must not change that.
    verificationOutcome: record.verificationOutcome === "failed" ? "failed" : null,
    ...{ erasedAt, createdInError, emailSetAt: null, sealedReference: null, referenceHash: null, recentChanges: {} },
  });
  await noteMailDropped(ctx, mpxn, await dropJobsOfRecord(ctx, ir));
  for (const personId of peopleOn(record)) await release(ctx, actor, personId);
  await audit(ctx, actor, createdInError ? "identity-record.erased-as-error" : "identity-record.erased", ir);
  return erasedAt;
}

export async function eraseRecord(outer: Context, duid: string, ir: string, createdInError: boolean): Promise<Date> {
  return changeHome(outer, [await meterOfOwn(outer, duid, ir)], async (ctx) => {
    const record = requireOwned(await findOccupant(ctx, ir), duid);
    // An owner who forgot the reason may still give it, or the mistaken record would displace others for ever.
    if (record.erasedOn && (record.createdInError || !createdInError))
      throw new ApiError("CON001", "This identity record is already erased. Nothing more is needed.");
    const active = (await findGrants(ctx, { mpxn: record.mpxn, duid, state: "ACTIVE" })).find(
      (access) => access.ir === ir,
    );
    if (active)
      throw new ApiError(
        "CON001",
        `Your access record ${active.ak} on this identity record is still active. Revoke it first.`,
      );
    return erase(ctx, duid, record, createdInError);
  });
}

export type Erased = { recordsErased: number; consentsWithdrawn: number };

/** All that is theirs at one meter goes in one transaction, so no consent can slip in between its withdrawals and its records. */
async function eraseAt(ctx: Context, actor: Actor, personId: string, mpxn: string): Promise<Erased> {
  const consentsWithdrawn = await withdrawAll(ctx, personId, { mpxn, reason: "erasure", actor });
  // Access records stay as evidence, with nothing that leads to the person.
  await moveAccess(ctx, { personId, mpxn }, null);
  const meter = await readMeter(ctx, mpxn);
  await saveMeter(ctx, without(meter, personId));
  const named = recordsNaming(meter.records, personId);
  for (const record of meter.records) {
    const { ir, givenEmail: email, address, tenures } = record;
    const theirs = tenures.find((tenure) => tenure.personId === personId);
    if (!theirs) continue;
    await replaceTenures(
      ctx,
      ir,
      tenures.filter((tenure) => tenure !== theirs),
    );
    if (record.personId === personId && email) await erase(ctx, actor, record, false);
    else if (theirs.ownsVerification && !record.erasedOn)
      await updateRecords(ctx, [ir], { sealed: personalColumns(ctx, ir, { email, address }).sealed });
  }
  return { recordsErased: named.length, consentsWithdrawn };
}

export async function previewErasure(
  outer: Context,
  actor: Actor,
  personId: string,
): Promise<Erased & { effect: Effect }> {
  const total = { recordsErased: 0, consentsWithdrawn: 0, effect: noEffect };
  for (const mpxn of (await metersOfPerson(outer, personId)).sort()) {
    const erase = (ctx: Context): Promise<Erased> =>
      changeHome(ctx, [mpxn], (at) => eraseAt(at, actor, personId, mpxn));
    const { result, effect } = await rehearse(outer, (ctx) => observe(ctx, [mpxn], erase));
    total.recordsErased += result.recordsErased;
    total.consentsWithdrawn += result.consentsWithdrawn;
    total.effect = combined(total.effect, effect);
  }
  return total;
}

async function eraseAndCount(ctx: Context, job: Erasure, mpxn: string, metersLeft: number): Promise<void> {
  const { recordsErased, consentsWithdrawn } = await eraseAt(ctx, job.runBy, job.personId, mpxn);
  const counts = { recordsErased: { increment: recordsErased }, consentsWithdrawn: { increment: consentsWithdrawn } };
  await changeErasure(ctx, { id: job.id }, { ...counts, metersLeft, resumeAt: leaseFrom(ctx) });
}

/** With them locked, it takes whatever has become theirs meanwhile, and then the person. */
function finish(outer: Context, job: Erasure): Promise<void> {
  const { id, personId } = job;
  return changePeople(outer, [personId], async (ctx, mpxns) => {
    for (const mpxn of mpxns) await eraseAndCount(ctx, job, mpxn, 0);
    if (!(await changeErasure(ctx, { id, personId }, { metersLeft: 0, resumeAt: null }))) return;
    await forgetStates(ctx, personId);
    await disownByAddress(ctx, personId);
    await deletePerson(ctx, personId);
    await audit(ctx, job.runBy, "person.erased", personId);
  });
}

/** It goes round again only if they have meanwhile become one with someone else. */
async function* stepsOf(outer: Context, id: string): AsyncGenerator<void> {
  for (let job = await readErasure(outer, id); job.resumeAt; job = await readErasure(outer, id)) {
    const ctx = onBehalfOf(outer, job);
    const mpxns = await metersOfPerson(ctx, job.personId);
    for (const [index, mpxn] of mpxns.entries())
      yield await changeHome(ctx, [mpxn], (at) => eraseAndCount(at, job, mpxn, mpxns.length - index - 1));
    await finish(ctx, job);
  }
}

/** Works on it to its end, or for so many `seconds`, after which the chore goes on with it. */
export async function advanceErasure(ctx: Context, id: string, seconds?: number): Promise<Erasure> {
  if (!(await work(stepsOf(ctx, id), seconds))) await changeErasure(ctx, { id }, { resumeAt: ctx.clock.now() });
  return readErasure(ctx, id);
}

async function storeErasure(ctx: Context, runBy: Actor, personId: string, reason: string): Promise<string> {
  const meters = (await metersOfPerson(ctx, personId)).length;
  const id = await addErasure(ctx, { personId, runBy, meters, resumeAt: leaseFrom(ctx) });
  await recordReason(ctx, reason);
  await audit(ctx, runBy, "erasure.asked-for", id);
  return id;
}

/** Erases a person and every record that names them, a meter at a time. */
export async function eraseById(
  outer: Context,
  actor: Actor,
  personId: string,
  { reason, seconds }: { reason: string; seconds?: number },
): Promise<Erasure> {
  return advanceErasure(
    outer,
    await inTransaction(outer, (ctx) => storeErasure(ctx, actor, personId, reason)),
    seconds,
  );
}

/** The same, by their address. `id` is null for a dry run, and if we know nobody there. */
export async function erasePerson(
  outer: Context,
  actor: Actor,
  email: string,
  {
    reason,
    dryRun,
    begin = (store) => inTransaction(outer, store),
  }: { reason: string; dryRun?: boolean; begin?: Begin },
): Promise<Erased & { id: string | null }> {
  const person = await findPerson(outer, email);
  if (dryRun && person) return { ...(await previewErasure(outer, actor, person.personId)), id: null };
  // Even for nobody, since this may repeat a request whose erasure has finished.
  const id = !dryRun && (await begin(async (ctx) => (person ? storeErasure(ctx, actor, person.personId, reason) : "")));
  return id ? advanceErasure(outer, id) : { id: null, recordsErased: 0, consentsWithdrawn: 0 };
}
