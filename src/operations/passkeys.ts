// Taking a passkey away. A company can only shut it out of its own records, and no consent outlives every way in.

import type { Grant } from "../access/store.ts";
import { consentsOf, withdrawAll } from "../access/withdrawal.ts";
import { requireDataUser } from "../data-users/accounts.ts";
import { lockOccupant, naming, type Occupant, occupantsAt } from "../identity/meter.ts";
import { requireOwned } from "../identity/records.ts";
import { tenuresOf } from "../identity/store.ts";
import { peopleOn } from "../identity/tenures.ts";
import { answersFor, passkeysMadeOn } from "../passkeys/answering.ts";
import { barPasskey, deletePasskeys, type Passkey, passkeysOf } from "../passkeys/store.ts";
import { newsEmail } from "../people/emails.ts";
import { personById, renewUserHandle, reviewPeople } from "../people/store.ts";
import { tell } from "../people/telling.ts";
import { type Actor, audit } from "../platform/audit.ts";
import { DAY } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { endHalfFinished } from "../reidentification/endings.ts";
import { changePeople } from "./home.ts";
import { release } from "./people.ts";

/** The caller holds the lock of the record's meter. */
export async function shutOut(ctx: Context, actor: Actor, record: Occupant, passkey: Passkey): Promise<void> {
  const { credentialId, personId } = passkey;
  const { duid, displayName: company } = await requireDataUser(ctx, record.duid);
  await barPasskey(ctx, credentialId, duid);
  await renewUserHandle(ctx, personId);
  await audit(ctx, actor, "passkey.shut-out", record.ir, credentialId);
  await release(ctx, actor, personId);
  const about = { origin: ctx.settings.publicOrigin, mpxn: record.mpxn, company };
  await tell(ctx, personId, (language) => newsEmail(language, "passkeyShutOut", about), { duid });
}

/** The owner's DELETE. */
export function removeCredential(outer: Context, duid: string, ir: string, credentialId: string): Promise<void> {
  return inTransaction(outer, async (ctx) => {
    const record = requireOwned(await lockOccupant(ctx, ir), duid);
    const passkey = (await passkeysMadeOn(ctx, [record])).find((each) => each.credentialId === credentialId);
    if (passkey) return shutOut(ctx, duid, record, passkey);
    throw new ApiError(
      "NOT001",
      "This record has no passkey with this credential-id. GET the record to list its passkeys.",
    );
  });
}

/** A passkey in someone's account, with the record that it was made on. */
export type Removable = { passkey: Passkey; record: Occupant; isOwn: boolean; removal: "remove" | "shut-out" };

/**
 * A person's own, and those set up with no address on a record that names them. A company can put its own mailbox on a
 * record, so unless it named them at the time, they can do no more to one than the company could.
 */
export async function passkeysInReachOf(ctx: Context, personId: string): Promise<Removable[]> {
  const own = await passkeysOf(ctx, [personId]);
  const tenures = await tenuresOf(ctx, personId);
  const madeOn = await ctx.db.models.identityRecord.findMany({
    where: { ir: { in: own.map(({ ir }) => ir) } },
    select: { mpxn: true },
  });
  const mpxns = [...madeOn, ...tenures.filter(({ isNamed }) => isNamed)].map(({ mpxn }) => mpxn);
  const records = [...(await occupantsAt(ctx, mpxns)).values()].flat();
  const admitted = naming(records, personId)
    .flatMap(peopleOn)
    .filter((each) => each !== personId);
  const passkeys = [...own, ...(await passkeysOf(ctx, admitted))].sort((a, b) => +a.registeredAt - +b.registeredAt);
  return passkeys.flatMap((passkey): Removable[] => {
    const record = records.find(({ ir }) => ir === passkey.ir);
    const isOwn = passkey.personId === personId;
    if (!record) return [];
    if (isOwn || passkey.setUpFor === personId) return [{ passkey, record, isOwn, removal: "remove" }];
    return answersFor(passkey, record) ? [{ passkey, record, isOwn, removal: "shut-out" }] : [];
  });
}

/** The consents that nobody could withdraw without this passkey. */
export async function consentsAtStake(ctx: Context, { personId }: Passkey): Promise<Grant[]> {
  const hasAnotherWayIn =
    (await personById(ctx, personId))?.hasAddress || (await passkeysOf(ctx, [personId])).length > 1;
  return hasAnotherWayIn ? [] : consentsOf(ctx, personId);
}

/** "Yes, remove", for one of `passkeysInReachOf`. */
export function removePasskey(outer: Context, { passkey, record, removal }: Removable): Promise<void> {
  const { personId } = passkey;
  return changePeople(outer, [personId], async (ctx) => {
    if (removal === "shut-out") return shutOut(ctx, "customer", record, passkey);
    for (const mpxn of new Set((await consentsAtStake(ctx, passkey)).map((consent) => consent.mpxn)))
      await withdrawAll(ctx, personId, { mpxn, reason: "passkey-removed", actor: "customer" });
    await deletePasskeys(ctx, "customer", [passkey]);
    await endHalfFinished(ctx, [personId]);
    await reviewPeople(ctx, [personId], DAY);
  });
}
