// Taking a passkey away. A company can only shut it out of its own records, and no consent outlives every way in.

import type { Grant } from "../access/store.ts";
import { consentsOf, withdrawAll } from "../access/withdrawal.ts";
import { requireDataUser } from "../data-users/accounts.ts";
import { findOccupant, lockMeters, lockOccupant, type Occupant } from "../identity/meter.ts";
import { requireOwned } from "../identity/records.ts";
import { admittedBeside, replaceTenures } from "../identity/store.ts";
import { answersFor, passkeysMadeOn } from "../passkeys/answering.ts";
import { barPasskey, deletePasskeys, type Passkey, passkeysOf } from "../passkeys/store.ts";
import { waitingChangeOf } from "../people/address-changes.ts";
import { stopChange } from "../people/address-news.ts";
import { newsEmail } from "../people/emails.ts";
import { personById, renewUserHandle } from "../people/store.ts";
import { tell } from "../people/telling.ts";
import { type Actor, ApiError, audit, type Context, inTransaction, pluck } from "../platform/index.ts";
import { endHalfFinished } from "../reidentification/endings.ts";
import { changeHome } from "./home.ts";
import { release, reviewUnlessNamed } from "./people.ts";

/** Nothing that a passkey began outlasts it: a change of address, or a place on a record that only passkeys gave. */
async function endWhatItBegan(ctx: Context, actor: Actor, { personId, credentialId, ir }: Passkey): Promise<void> {
  const change = await waitingChangeOf(ctx, personId);
  if (change?.credentialId === credentialId) await stopChange(ctx, actor, change);

  // Someone who was admitted with no address, and has one now, could otherwise sign in by mail and make another.
  const record = (await personById(ctx, personId))?.hasAddress ? await findOccupant(ctx, ir) : undefined;
  const admitted = record?.tenures.find((each) => each.personId === personId && each.emailVersion === null);
  if (!record || admitted?.state !== "open") return;
  if ((await passkeysMadeOn(ctx, [record])).some((each) => each.personId === personId)) return;
  const closed = { ...admitted, state: "readdressed" as const, movedInOn: record.moveInDate };
  const tenures = record.tenures.map((each) => (each === admitted ? closed : each));
  await changeHome(ctx, [record.mpxn], (inner) => replaceTenures(inner, record.ir, tenures));
}

/** The caller holds the lock of the record's meter. */
export async function shutOut(ctx: Context, actor: Actor, record: Occupant, passkey: Passkey): Promise<void> {
  const { credentialId, personId } = passkey;
  const { duid, displayName: company } = await requireDataUser(ctx, record.duid);
  await barPasskey(ctx, credentialId, duid);
  await renewUserHandle(ctx, personId);
  await audit(ctx, actor, "passkey.shut-out", record.ir, credentialId);
  await endWhatItBegan(ctx, actor, passkey);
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
  const passkeys = await passkeysOf(ctx, [personId, ...(await admittedBeside(ctx, personId))]);
  const records = new Map<string, Occupant | undefined>();
  for (const ir of new Set(pluck(passkeys, "ir"))) records.set(ir, await findOccupant(ctx, ir));
  return passkeys.flatMap((passkey): Removable[] => {
    const [record, isOwn] = [records.get(passkey.ir), passkey.personId === personId];
    if (!record) return [];
    if (isOwn || passkey.setUpFor === personId) return [{ passkey, record, isOwn, removal: "remove" }];
    return record.personId === personId && answersFor(passkey, record)
      ? [{ passkey, record, isOwn, removal: "shut-out" }]
      : [];
  });
}

/**
 * The consents that end with a passkey: those that nobody could withdraw without it. Taking an address does not save
 * them from the person whose record it was set up on, or a stranger could keep a consent at that person's meter.
 */
export async function consentsAtStake(ctx: Context, { passkey, record, isOwn }: Removable): Promise<Grant[]> {
  const { personId, credentialId } = passkey;
  const others = (await passkeysOf(ctx, [personId])).filter((each) => each.credentialId !== credentialId);
  const hasAnotherWay = isOwn
    ? others.length > 0 || (await personById(ctx, personId))?.hasAddress
    : others.some(({ ir }) => ir === record.ir);
  return hasAnotherWay ? [] : consentsOf(ctx, personId, { mpxn: record.mpxn });
}

/** "Yes, remove", for one of `passkeysInReachOf`. Call it in a transaction. */
export async function removePasskey(ctx: Context, found: Removable): Promise<void> {
  const { passkey, record, removal } = found;
  const { personId } = passkey;
  // Someone with no address is at this one meter, so no consent of theirs is made meanwhile.
  await lockMeters(ctx, [record.mpxn]);
  if (removal === "shut-out") return shutOut(ctx, "customer", record, passkey);
  if ((await consentsAtStake(ctx, found)).length > 0)
    await withdrawAll(ctx, personId, { mpxn: record.mpxn, reason: "passkey-removed", actor: "customer" });
  await deletePasskeys(ctx, "customer", [passkey]);
  await endWhatItBegan(ctx, "customer", passkey);
  await endHalfFinished(ctx, [personId]);
  await reviewUnlessNamed(ctx, personId);
  const about = { origin: ctx.settings.publicOrigin, mpxn: record.mpxn };
  await tell(ctx, personId, (language) => newsEmail(language, "passkeyRemoved", about));
}
