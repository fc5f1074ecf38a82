import { findGrants, moveAccess } from "../access/store.ts";
import { consentsOf, withdrawAll } from "../access/withdrawal.ts";
import { findOccupant, type Occupant, occupantsOf, recordsNaming } from "../identity/meter.ts";
import { personalColumns, traceOf } from "../identity/personal.ts";
import { meterOfOwn, readRecord, requireOwned } from "../identity/records.ts";
import { replaceTenures, tenuresOf, updateRecords } from "../identity/store.ts";
import { peopleOn } from "../identity/tenures.ts";
import { without } from "../occupancy/people.ts";
import { readMeter, saveMeter } from "../occupancy/store.ts";
import { dropJobsOfRecord } from "../outbox/jobs.ts";
import { deletePerson, findPerson } from "../people/store.ts";
import { type Actor, ApiError, audit, type Context, recordReason } from "../platform/index.ts";
import { noteMailDropped } from "../reidentification/store.ts";
import { changeHome, changePeople, metersOfPerson } from "./home.ts";
import { release } from "./people.ts";

/** The meter and the dates stay, so that an earlier occupant does not become current again. Gives the time of erasure. */
async function erase(ctx: Context, actor: Actor, record: Occupant, createdInError: boolean): Promise<Date> {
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

/** Erases a person and every record that names them, a meter at a time. Run again, it finishes what is left. */
export async function erasePerson(
  outer: Context,
  actor: Actor,
  email: string,
  { reason, dryRun = false }: { reason: string; dryRun?: boolean },
): Promise<Erased> {
  const personId = (await findPerson(outer, email))?.personId ?? "none";
  if (dryRun) {
    const named = (await tenuresOf(outer, personId)).filter(({ isNamed }) => isNamed);
    return { recordsErased: named.length, consentsWithdrawn: (await consentsOf(outer, personId)).length };
  }
  await recordReason(outer, reason);
  const done: Erased[] = [];
  for (const mpxn of await metersOfPerson(outer, personId))
    done.push(await changeHome(outer, [mpxn], (ctx) => eraseAt(ctx, actor, personId, mpxn)));
  const last = await changePeople(outer, [personId], async (ctx, mpxns) => {
    const late: Erased[] = [];
    for (const mpxn of mpxns) late.push(await eraseAt(ctx, actor, personId, mpxn));
    await deletePerson(ctx, personId);
    await audit(ctx, actor, "person.erased", personId);
    return late;
  });
  const total = (count: keyof Erased): number => [...done, ...last].reduce((sum, each) => sum + each[count], 0);
  return { recordsErased: total("recordsErased"), consentsWithdrawn: total("consentsWithdrawn") };
}
