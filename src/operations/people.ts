// What keeps a person and their passkeys, and two people becoming one.

import { countAccessRecords, moveAccess } from "../access/store.ts";
import { HANDOVER_SECONDS } from "../identity/handover.ts";
import { occupantsAt } from "../identity/meter.ts";
import { replaceTenures, tenuresOf } from "../identity/store.ts";
import { tenuresMerged } from "../identity/tenures.ts";
import { moveAsks } from "../letters/store.ts";
import { moveFollowUps } from "../occupancy/follow-ups.ts";
import { merged } from "../occupancy/people.ts";
import { readMeters, saveMeter } from "../occupancy/store.ts";
import { deletePasskeys, movePasskeys, type Passkey, passkeysOf } from "../passkeys/store.ts";
import { moveFormerAddresses } from "../people/address-changes.ts";
import { moveErasure } from "../people/erasures.ts";
import { copyMarks } from "../people/marks.ts";
import { deletePerson, mergeSubjects, personById, reviewPeople } from "../people/store.ts";
import { type Actor, audit, type Context, HOUR } from "../platform/index.ts";
import { moveRequests } from "../reidentification/store.ts";
import { changeSessions } from "../sessions/sessions.ts";
import { changePeople } from "./home.ts";

/** A company that erases a record only to make it again does not cost the customer their subject or their residency. */
const GRACE_SECONDS = HOUR;

export async function hasActiveAccess(ctx: Context, personId: string): Promise<boolean> {
  return (await countAccessRecords(ctx, { personId, state: "ACTIVE" })) > 0;
}

/** A person's passkeys, by whether any record has a use for them. One that names the person has a use for all. */
export async function passkeyUseOf(ctx: Context, personId: string): Promise<{ isOnRecord: boolean; idle: Passkey[] }> {
  const live = (await tenuresOf(ctx, personId)).filter(({ isLive }) => isLive);
  if (live.some(({ isNamed }) => isNamed)) return { isOnRecord: true, idle: [] };
  const passkeys = await passkeysOf(ctx, [personId]);
  const idle = passkeys.filter(({ barredBy }) => live.every(({ duid }) => barredBy.includes(duid)));
  return { isOnRecord: idle.length < passkeys.length, idle };
}

/** A passkey that answers for nothing is kept only while its person has access to look after. Gives those that went. */
export async function dropIdlePasskeys(ctx: Context, actor: Actor, personId: string): Promise<Passkey[]> {
  const { idle } = await passkeyUseOf(ctx, personId);
  if (idle.length === 0 || (await hasActiveAccess(ctx, personId))) return [];
  await deletePasskeys(ctx, actor, idle);
  return idle;
}

/** Call when a record has no more use for someone. Of a person who has proved nothing, there is nothing to save. */
export async function release(ctx: Context, actor: Actor, personId: string): Promise<void> {
  await dropIdlePasskeys(ctx, actor, personId);
  await reviewPeople(ctx, [personId], (await personById(ctx, personId))?.hasProved ? GRACE_SECONDS : 0);
}

/** All that was one person's becomes another's, and the first is no more. */
export function mergePeople(outer: Context, from: string, into: string): Promise<void> {
  return changePeople(outer, [from, into], async (ctx, mpxns) => {
    const person = await personById(ctx, into);
    if (!person || from === into) return;
    for (const { ir, tenures } of [...(await occupantsAt(ctx, mpxns)).values()].flat())
      if (tenures.some(({ personId }) => personId === from))
        await replaceTenures(ctx, ir, tenuresMerged(tenures, from, into));
    for (const meter of (await readMeters(ctx, mpxns)).values()) await saveMeter(ctx, merged(meter, from, person));
    await moveAccess(ctx, { personId: from }, into);
    await moveRequests(ctx, from, into);
    await moveFollowUps(ctx, from, into);
    await moveAsks(ctx, from, into);
    await movePasskeys(ctx, from, into);
    await changeSessions(ctx, { personId: from }, { personId: into });
    await moveErasure(ctx, from, into);
    await moveFormerAddresses(ctx, from, into);
    await copyMarks(ctx, from, into);
    await mergeSubjects(ctx, from, into);
    await deletePerson(ctx, from);
    // The sweep may have been due to look at a proof that is now theirs.
    await reviewPeople(ctx, [into], HANDOVER_SECONDS);
    await audit(ctx, "customer", "person.merged", into, from);
  });
}

/** For someone who has come up by their address alone. They are kept as long as anyone whom a record has just left. */
export async function reviewUnlessNamed(ctx: Context, personId: string): Promise<void> {
  if (!(await tenuresOf(ctx, personId)).some(({ isNamed }) => isNamed))
    await reviewPeople(ctx, [personId], HANDOVER_SECONDS);
}
