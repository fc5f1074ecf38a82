import { followEmailChange } from "../access/changes.ts";
import type { DataUser } from "../data-users/accounts.ts";
import { lockOccupant, type Occupant } from "../identity/meter.ts";
import { lastFour } from "../identity/mpxn.ts";
import { type Address, personalColumns, type Verification } from "../identity/personal.ts";
import { requireOwned } from "../identity/records.ts";
import { announce } from "../mail/queue.ts";
import { removePasskey } from "../passkeys/credentials.ts";
import { emailChangedEmail } from "../people/emails.ts";
import { audit } from "../platform/audit.ts";
import { dateColumn } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { endUnanswerable, withdrawFromOpen } from "../reidentification/endings.ts";

/** Undefined keeps a value, and null removes it. */
export type Change = {
  email?: string | null;
  address?: Address | null;
  verification?: Verification | null;
  moveInDate?: string;
  moveOutDate?: string | null;
};

function after<T>(change: T | null | undefined, before: T | null | undefined): T | undefined {
  return (change === undefined ? before : change) ?? undefined;
}

export function changeRecord(outer: Context, dataUser: DataUser, ir: string, change: Change): Promise<void> {
  return inTransaction(outer, async (ctx) => {
    const before = requireOwned(await lockOccupant(ctx, ir), dataUser.duid);
    if (before.erasedOn)
      throw new ApiError("CON001", "This identity record was erased, so it cannot be changed. Create a new one.");
    const moveInDate = change.moveInDate ?? before.moveInDate;
    const moveOutDate = after(change.moveOutDate, before.moveOutDate);
    if (moveOutDate && moveOutDate < moveInDate) {
      throw new ApiError(
        "VAL001",
        `move-out-date ${moveOutDate} is before move-in-date ${moveInDate}. Correct one of them.`,
        {
          field: change.moveOutDate ? "move-out-date" : "move-in-date",
        },
      );
    }
    const email = after(change.email, before.email);
    const personal = {
      email,
      address: after(change.address, before.address),
      verification: after(change.verification, before.verification),
    };
    const emailChanged = email !== before.email;
    await ctx.db.models.identityRecord.update({
      where: { ir },
      data: {
        ...personalColumns(ctx, ir, personal),
        ...(emailChanged && { emailVersion: { increment: 1 }, emailSetAt: email ? ctx.clock.now() : null }),
        moveInDate: dateColumn(moveInDate),
        moveOutDate: moveOutDate ? dateColumn(moveOutDate) : null,
        revision: { increment: 1 },
      },
    });
    await audit(ctx, dataUser.duid, emailChanged ? "identity-record.email-changed" : "identity-record.changed", ir);
    if (emailChanged) await followNewEmail(ctx, dataUser, before, email);
    await endUnanswerable(ctx, [before.mpxn]);
  });
}

async function followNewEmail(
  ctx: Context,
  dataUser: DataUser,
  before: Occupant,
  email: string | undefined,
): Promise<void> {
  await withdrawFromOpen(ctx, before);
  await followEmailChange(ctx, before, email);
  const about = { company: dataUser.displayName, meter: lastFour(before.mpxn) };
  if (before.email) await announce(ctx, before.email, emailChangedEmail("en", about, email === undefined), before.ir);
}

export function removeCredential(outer: Context, duid: string, ir: string, credentialId: string): Promise<void> {
  return inTransaction(outer, async (ctx) => {
    requireOwned(await lockOccupant(ctx, ir), duid);
    if (await removePasskey(ctx, duid, ir, credentialId)) return;
    throw new ApiError(
      "NOT001",
      "This record has no passkey with this credential-id. GET the record to list its passkeys.",
    );
  });
}
