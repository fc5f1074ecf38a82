// Taking a passkey away. Only its own holder can make it useless for what they have agreed to with it.

import { holdsActiveAccess, keepAccessOfPasskey } from "../access/ownership.ts";
import { requireDataUser } from "../data-users/accounts.ts";
import { lockOccupant, type Occupant } from "../identity/meter.ts";
import { requireOwned } from "../identity/records.ts";
import { type Passkey, passkeysOf, passkeysOfCustomer } from "../passkeys/credentials.ts";
import type { Customer } from "../people/customers.ts";
import { newsEmail } from "../people/emails.ts";
import { personById, tell } from "../people/people.ts";
import { type Actor, audit } from "../platform/audit.ts";
import { addSeconds, DAY } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { endSessions } from "../sessions/sessions.ts";

export async function deletePasskey(
  ctx: Context,
  actor: Actor,
  { ir, credentialId }: Pick<Passkey, "ir" | "credentialId">,
): Promise<void> {
  const { count } = await ctx.db.models.passkey.deleteMany({ where: { credentialId } });
  if (count > 0) await audit(ctx, actor, "passkey.removed", ir, credentialId);
}

function hasConsentElsewhere(ctx: Context, { credentialId, ir, isLegacy }: Passkey, owner: string): Promise<boolean> {
  return holdsActiveAccess(ctx, { credentialId, ir, isLegacy, isShutOut: true }, owner);
}

/**
 * Stops a passkey answering for the records of this record's owner. A record's passkey is then deleted, unless it is the
 * only way to withdraw a consent to another company. The caller holds the meter's lock.
 */
export async function shutOut(ctx: Context, actor: Actor, record: Occupant, passkey: Passkey): Promise<void> {
  const { credentialId, personId } = passkey;
  if (!personId && !(await hasConsentElsewhere(ctx, passkey, record.duid))) return deletePasskey(ctx, actor, passkey);
  await ctx.db.models.passkey.update({
    where: { credentialId },
    data: {
      barredBy: { push: record.duid },
      userHandle: passkey.userHandle ?? record.userHandle,
      reviewAt: personId ? undefined : addSeconds(ctx.clock.now(), DAY),
    },
  });
  if (!personId) await endSessions(ctx, { credentialId });
  await audit(ctx, actor, "passkey.shut-out", record.ir, credentialId);
}

/** False if the record has no such passkey. */
export async function shutOutAndTell(
  ctx: Context,
  actor: Actor,
  record: Occupant,
  credentialId: string,
): Promise<boolean> {
  const passkey = (await passkeysOf(ctx, [record])).find((each) => each.credentialId === credentialId);
  if (!passkey || record.erasedOn) return false;
  await shutOut(ctx, actor, record, passkey);
  const person = passkey.personId && (await personById(ctx, passkey.personId));
  if (!person) return true;
  const { displayName: company } = await requireDataUser(ctx, record.duid);
  const about = { origin: ctx.settings.publicOrigin, mpxn: record.mpxn, company };
  await tell(ctx, person.email, (language) => newsEmail(language, "passkeyShutOut", about), undefined, record.duid);
  return true;
}

/** The owner's DELETE. */
export function removeCredential(outer: Context, duid: string, ir: string, credentialId: string): Promise<void> {
  return inTransaction(outer, async (ctx) => {
    if (await shutOutAndTell(ctx, duid, requireOwned(await lockOccupant(ctx, ir), duid), credentialId)) return;
    throw new ApiError(
      "NOT001",
      "This record has no passkey with this credential-id. GET the record to list its passkeys.",
    );
  });
}

/** "Remove passkey". False if it is not in their account. */
export function removeOwnPasskey(outer: Context, customer: Customer, credentialId: string): Promise<boolean> {
  return inTransaction(outer, async (ctx) => {
    const passkey = (await passkeysOfCustomer(ctx, customer)).find((each) => each.credentialId === credentialId);
    const record = passkey && (await lockOccupant(ctx, passkey.ir));
    if (!passkey || !record) return false;
    // A company can put its own mailbox on a record, so the record's address can do no more than the company could.
    if ("person" in customer && !customer.credentialIds.includes(credentialId))
      return shutOutAndTell(ctx, "customer", record, credentialId);
    if ("person" in customer) await keepAccessOfPasskey(ctx, customer.person, credentialId);
    await deletePasskey(ctx, "customer", passkey);
    return true;
  });
}

/** Deletes each record's passkey that was shut out, once it has nothing left to withdraw. */
export async function sweepPasskeys(ctx: Context): Promise<void> {
  const now = ctx.clock.now();
  for (const passkey of await ctx.db.models.passkey.findMany({ where: { reviewAt: { lte: now } }, take: 1000 })) {
    const { credentialId, barredBy } = passkey;
    if (!(await hasConsentElsewhere(ctx, passkey, barredBy[0] ?? ""))) await deletePasskey(ctx, "service", passkey);
    else await ctx.db.models.passkey.updateMany({ where: { credentialId }, data: { reviewAt: addSeconds(now, DAY) } });
  }
}
