import { isDeepStrictEqual } from "node:util";
import { giveUnowned } from "../access/store.ts";
import type { DataUser } from "../data-users/accounts.ts";
import { HANDOVER_SECONDS, judgeEdit, type RecentChanges } from "../identity/handover.ts";
import { findOccupant, type Occupant } from "../identity/meter.ts";
import { type Address, personalColumns, type Verification } from "../identity/personal.ts";
import { meterOfOwn, readRecord, requireOwned } from "../identity/records.ts";
import { replaceTenures, sealReference, updateRecords } from "../identity/store.ts";
import { peopleOn, tenuresAfter } from "../identity/tenures.ts";
import { passkeysMadeOn } from "../passkeys/answering.ts";
import { newsEmail } from "../people/emails.ts";
import { personAt, reviewPeople } from "../people/store.ts";
import { tell } from "../people/telling.ts";
import { ApiError, audit, type Context, dateColumn, mailboxOf } from "../platform/index.ts";
import { withdrawFromOpen } from "../reidentification/endings.ts";
import { changeHome } from "./home.ts";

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
  await changeHome(outer, [await meterOfOwn(outer, duid, ir)], async (ctx) => {
    const before = requireOwned(await findOccupant(ctx, ir), duid);
    if (before.erasedOn)
      throw new ApiError("CON001", "This identity record was erased, so it cannot be changed. Create a new one.");
    const stored = await readRecord(ctx, duid, ir);
    const given = after(change.email, before.email);
    const emailChanged = (given && mailboxOf(given)) !== before.mailbox;
    const email = emailChanged ? given : before.email;
    const personId = emailChanged ? (email ? await personAt(ctx, email) : null) : before.personId;
    const moveInDate = change.moveInDate ?? before.moveInDate;
    const edit = {
      isAnother: personId !== before.personId,
      from: before.moveInDate,
      to: moveInDate,
      givesVerification: Boolean(change.verification),
      givesMoveOut: Boolean(change.moveOutDate),
    };
    const { recent, handover } = judgeEdit((stored.recentChanges ?? {}) as RecentChanges, edit, ctx.clock.now());

    const moveOutDate = handover?.keepsMoveOut === false ? undefined : after(change.moveOutDate, before.moveOutDate);
    if (moveOutDate && moveOutDate < moveInDate) {
      const field = change.moveOutDate ? "move-out-date" : "move-in-date";
      const message = `move-out-date ${moveOutDate} is before move-in-date ${moveInDate}. Correct one of them.`;
      throw new ApiError("VAL001", message, { field });
    }
    const verification =
      handover?.keepsVerification === false ? undefined : after(change.verification, stored.verification);
    const emailVersion = before.emailVersion + Number(emailChanged);
    await updateRecords(ctx, [ir], {
      ...personalColumns(ctx, ir, { email, verification, address: after(change.address, before.address) }),
      ...(emailChanged && { emailVersion, emailSetAt: email ? ctx.clock.now() : null }),
      ...(handover && { handovers: { increment: 1 }, leftOn: null }),
      sealedReference: sealReference(ctx, ir, after(change.customerReference, stored.customerReference)),
      moveInDate: dateColumn(moveInDate),
      moveOutDate: moveOutDate ? dateColumn(moveOutDate) : null,
      recentChanges: recent,
    });

    const isFirst = before.emailVersion === 0 && emailChanged;
    // Sent again unchanged, it is still the earlier person's, whomever the record now names.
    const isWritten = !isDeepStrictEqual(verification, stored.verification) || (isFirst && !handover);
    const tenures = tenuresAfter(before.tenures, {
      personId,
      emailVersion,
      movedInOn: handover?.from ?? before.moveInDate,
      isHandover: handover !== undefined,
      admitted: email ? null : await keptByPasskey(ctx, before),
      verification: !verification ? "dropped" : isWritten ? "written" : "kept",
    });
    await replaceTenures(ctx, ir, tenures);
    const earlier = peopleOn(before).filter((each) => each !== personId);
    if (handover || edit.isAnother) await reviewPeople(ctx, earlier, HANDOVER_SECONDS);
    if (personId && !before.personId && !handover) await giveUnowned(ctx, before, personId);

    await audit(ctx, duid, emailChanged ? "identity-record.email-changed" : "identity-record.changed", ir);
    if (handover) await audit(ctx, duid, "identity-record.handed-over", ir);
    if (!emailChanged) return;
    await withdrawFromOpen(ctx, before);
    if (edit.isAnother) await tellBoth(ctx, dataUser, before, { ...before, personId, tenures });
  });
}

/** Removing an address names nobody else, so whoever made a passkey on the record can still answer with it. */
async function keptByPasskey(ctx: Context, record: Occupant): Promise<string | undefined> {
  return (await passkeysMadeOn(ctx, [record])).find(({ personId }) =>
    record.tenures.some((tenure) => tenure.personId === personId && tenure.emailVersion !== null),
  )?.personId;
}

async function tellBoth(ctx: Context, { duid, displayName }: DataUser, before: Occupant, now: Occupant): Promise<void> {
  const about = { origin: ctx.settings.publicOrigin, mpxn: before.mpxn, company: displayName };
  const cause = { ir: before.ir, duid };
  await tell(
    ctx,
    before.personId,
    (language) => newsEmail(language, now.personId ? "addressChanged" : "addressRemoved", about),
    cause,
  );
  const hasPasskey = (await passkeysMadeOn(ctx, [now])).some(({ personId }) => personId !== now.personId);
  if (hasPasskey || before.emailVersion > 0)
    await tell(
      ctx,
      now.personId,
      (language) => newsEmail(language, hasPasskey ? "recordHasPasskey" : "addressGiven", about),
      cause,
    );
}
