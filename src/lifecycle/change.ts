import { followEmailChange } from "../access/ownership.ts";
import type { DataUser } from "../data-users/accounts.ts";
import { keepFormerAddress } from "../identity/former-addresses.ts";
import { findOccupant, type Occupant } from "../identity/meter.ts";
import { type Address, personalColumns, type Verification } from "../identity/personal.ts";
import { meterOfOwn, readRecord, requireOwned, sealReference } from "../identity/records.ts";
import { passkeysOf } from "../passkeys/credentials.ts";
import { newsEmail } from "../people/emails.ts";
import { tell } from "../people/people.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { audit } from "../platform/audit.ts";
import { dateColumn } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { withdrawFromOpen } from "../reidentification/endings.ts";
import { changingMeters } from "./meters.ts";
import { reviewPersonLater } from "./people.ts";

/** Undefined keeps a value, and null removes it. */
export type Change = {
  email?: string | null;
  address?: Address | null;
  verification?: Verification | null;
  moveInDate?: string;
  moveOutDate?: string | null;
  customerReference?: string | null;
};

function after<T>(change: T | null | undefined, before: T | null | undefined): T | undefined {
  return (change === undefined ? before : change) ?? undefined;
}

export async function changeRecord(outer: Context, dataUser: DataUser, ir: string, change: Change): Promise<void> {
  const { duid } = dataUser;
  await changingMeters(outer, [await meterOfOwn(outer, duid, ir)], async (ctx) => {
    const before = requireOwned(await findOccupant(ctx, ir), duid);
    if (before.erasedOn)
      throw new ApiError("CON001", "This identity record was erased, so it cannot be changed. Create a new one.");
    const moveInDate = change.moveInDate ?? before.moveInDate;
    const moveOutDate = after(change.moveOutDate, before.moveOutDate);
    if (moveOutDate && moveOutDate < moveInDate) {
      const field = change.moveOutDate ? "move-out-date" : "move-in-date";
      const message = `move-out-date ${moveOutDate} is before move-in-date ${moveInDate}. Correct one of them.`;
      throw new ApiError("VAL001", message, { field });
    }
    const { verification, customerReference } = await readRecord(ctx, duid, ir);
    const given = after(change.email, before.email);
    const emailChanged = (given && mailboxOf(given)) !== before.mailbox;
    const email = emailChanged ? given : before.email;
    const personal = {
      email,
      address: after(change.address, before.address),
      verification: after(change.verification, verification),
    };
    await ctx.db.models.identityRecord.update({
      where: { ir },
      data: {
        ...personalColumns(ctx, ir, personal),
        ...(emailChanged && { emailVersion: { increment: 1 }, emailSetAt: email ? ctx.clock.now() : null }),
        // Whoever said that they had moved out is not the person whom the record now names.
        ...(emailChanged && email && { leftOn: null }),
        sealedReference: sealReference(ctx, ir, after(change.customerReference, customerReference)),
        moveInDate: dateColumn(moveInDate),
        moveOutDate: moveOutDate ? dateColumn(moveOutDate) : null,
        revision: { increment: 1 },
      },
    });
    await audit(ctx, duid, emailChanged ? "identity-record.email-changed" : "identity-record.changed", ir);
    if (emailChanged) await followNewEmail(ctx, dataUser, before, email);
  });
}

async function followNewEmail(
  ctx: Context,
  dataUser: DataUser,
  before: Occupant,
  email: string | undefined,
): Promise<void> {
  const { ir, duid, mpxn } = before;
  await keepFormerAddress(ctx, before);
  await withdrawFromOpen(ctx, before);
  await followEmailChange(ctx, before, email);
  const about = { origin: ctx.settings.publicOrigin, mpxn, company: dataUser.displayName };
  if (before.email) {
    const news = email ? "addressChanged" : "addressRemoved";
    await tell(ctx, before.email, (language) => newsEmail(language, news, about), ir, duid);
    await reviewPersonLater(ctx, before.email);
  }
  if (email && (await passkeysOf(ctx, [before])).length > 0)
    await tell(ctx, email, (language) => newsEmail(language, "recordHasPasskey", about), ir, duid);
}
