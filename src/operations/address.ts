// A person moves to another address, and keeps all that is theirs.

import { occupantsAt, recordsNaming } from "../identity/meter.ts";
import { updateRecords } from "../identity/store.ts";
import { sendNoticesAgain } from "../occupancy/notices.ts";
import { readMeters, saveMeter } from "../occupancy/store.ts";
import { MOST_PASSKEYS } from "../passkeys/registration.ts";
import { passkeysOf } from "../passkeys/store.ts";
import { dueChanges, endChange, putOffChange, waitingChangeOf } from "../people/address-changes.ts";
import { stopChange, tellOfChange } from "../people/address-news.ts";
import { warnOfChange, wasWarned } from "../people/address-warning.ts";
import { unmark } from "../people/marks.ts";
import { findPerson, personById, takeAddress } from "../people/store.ts";
import { audit, type Context } from "../platform/index.ts";
import { endHalfFinished, withdrawFromOpen } from "../reidentification/endings.ts";
import { disownByAddress } from "../reidentification/store.ts";
import { endSessions } from "../sessions/sessions.ts";
import { changePeople } from "./home.ts";
import { mergePeople } from "./people.ts";

async function withHolder(ctx: Context, personId: string, to: string): Promise<string[]> {
  const holder = await findPerson(ctx, to);
  return holder ? [personId, holder.personId] : [personId];
}

/** False if, joined with whoever has that address, they would have more passkeys than a person may. */
export async function hasRoomAt(ctx: Context, personId: string, to: string): Promise<boolean> {
  return (await passkeysOf(ctx, await withHolder(ctx, personId, to))).length <= MOST_PASSKEYS;
}

/** Their records go on naming them. Whatever was mailed to the address that they are leaving stops working. */
async function forwardMail(ctx: Context, personId: string, mpxns: string[]): Promise<void> {
  for (const record of recordsNaming([...(await occupantsAt(ctx, mpxns)).values()].flat(), personId)) {
    await updateRecords(ctx, [record.ir], { forwardedVersion: record.emailVersion });
    await withdrawFromOpen(ctx, record);
  }
  await disownByAddress(ctx, personId);
}

/** Whoever has the address already becomes part of them. Every session of either ends, but the one that is `kept`. */
export function moveToAddress(outer: Context, personId: string, to: string, kept?: string): Promise<void> {
  return changePeople(outer, [personId], async (ctx, mpxns) => {
    await forwardMail(ctx, personId, mpxns);
    const holder = await takeAddress(ctx, personId, to);
    if (holder) {
      const theirs = await waitingChangeOf(ctx, holder);
      if (theirs) await stopChange(ctx, "service", theirs);
      await mergePeople(ctx, holder, personId);
    }
    await unmark(ctx, personId);
    for (const meter of (await readMeters(ctx, mpxns)).values())
      await saveMeter(ctx, await sendNoticesAgain(ctx, meter, personId));
    await endSessions(ctx, { personId, idHash: { not: kept } });
    await endHalfFinished(ctx, [personId]);
    await audit(ctx, "customer", "account.address-changed", personId);
  });
}

async function makeChange(ctx: Context, id: string, personId: string): Promise<void> {
  const change = await waitingChangeOf(ctx, personId);
  // Another instance may have put it off.
  if (change?.id !== id || change.dueAt > ctx.clock.now()) return;
  if (!(await wasWarned(ctx, change))) {
    const later = await putOffChange(ctx, change);
    if (!later) return;
    await audit(ctx, "service", "account.address-change-put-off", personId);
    return warnOfChange(ctx, later);
  }
  if (!(await hasRoomAt(ctx, personId, change.to))) return void (await stopChange(ctx, "service", change));
  if (!(await endChange(ctx, id, "made"))) return;
  await moveToAddress(ctx, personId, change.to);
  const language = (await personById(ctx, personId))?.language ?? "en";
  await tellOfChange(ctx, change.from, language, "madeOld", change);
  await tellOfChange(ctx, change.to, language, "madeNew", change);
}

export async function makeDueAddressChanges(outer: Context): Promise<void> {
  for (const { id, personId } of await dueChanges(outer))
    await changePeople(outer, [personId], (ctx) => makeChange(ctx, id, personId)).catch((error: unknown) =>
      outer.log.warn({ error, person: personId }, "an address was not changed, and will be next time"),
    );
}
