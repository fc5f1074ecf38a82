import { isDeepStrictEqual } from "node:util";
import { giveUnowned } from "../access/store.ts";
import type { DataUser } from "../data-users/accounts.ts";
import { type Change, changedBy, type DetailName, type Details, withChange } from "../identity/details.ts";
import { HANDOVER_SECONDS, judgeEdit, type RecentChanges } from "../identity/handover.ts";
import { findOccupant, type Occupant } from "../identity/meter.ts";
import { personalColumns } from "../identity/personal.ts";
import { meterOfOwn, readRecord, requireOwned } from "../identity/records.ts";
import { referenceColumns } from "../identity/references.ts";
import { replaceTenures, updateRecords } from "../identity/store.ts";
import { peopleOn, tenuresAfter } from "../identity/tenures.ts";
import { passkeysMadeOn } from "../passkeys/answering.ts";
import { newsEmail } from "../people/emails.ts";
import { personAt, reviewPeople } from "../people/store.ts";
import { tell } from "../people/telling.ts";
import { ApiError, audit, type Context, dateColumn, type Fault } from "../platform/index.ts";
import { withdrawFromOpen } from "../reidentification/endings.ts";
import { changeHome } from "./home.ts";

type Before = Details & { personId: string | null; recentChanges: RecentChanges | null };
type Plan = ReturnType<typeof judgeEdit> & { after: Details };

/** What a change would make of a record, which would then name `personId`. Pure, so a dry run says the same. */
export function planChange(before: Before, change: Change, personId: string | null, now: Date): Plan {
  const after = withChange(before, change);
  const edit = {
    isAnother: personId !== before.personId,
    from: before.moveInDate,
    to: after.moveInDate,
    givesVerification: Boolean(change.verification),
    givesMoveOut: Boolean(change.moveOutDate),
  };
  const { recent, handover } = judgeEdit(before.recentChanges ?? {}, edit, now);
  if (handover?.keepsMoveOut === false) after.moveOutDate = null;
  if (handover?.keepsVerification === false) after.verification = null;
  return { recent, handover, after };
}

export function datesFault({ moveInDate, moveOutDate }: Details, change: Change): Fault | undefined {
  if (!moveOutDate || moveOutDate >= moveInDate) return undefined;
  return {
    field: change.moveOutDate ? "move-out-date" : "move-in-date",
    message: `move-out-date ${moveOutDate} is before move-in-date ${moveInDate}. Correct one of them.`,
  };
}

/** `ignored` names the keys that came with the change and mean nothing. If it changes nothing, they were its point. */
export async function changeRecord(
  outer: Context,
  dataUser: DataUser,
  ir: string,
  change: Change,
  ignored: Fault[] = [],
): Promise<void> {
  await changeHome(outer, [await meterOfOwn(outer, dataUser.duid, ir)], async (ctx) => {
    const changed = await applyChange(ctx, dataUser, ir, change);
    if (changed.length === 0 && ignored.length > 0) throw new ApiError("VAL001", ignored);
  });
}

/** Runs inside `changeHome`. Gives the fields that changed. */
export async function applyChange(ctx: Context, dataUser: DataUser, ir: string, change: Change): Promise<DetailName[]> {
  const { duid } = dataUser;
  const before = requireOwned(await findOccupant(ctx, ir), duid);
  if (before.erasedOn)
    throw new ApiError("CON001", "This identity record was erased, so it cannot be changed. Create a new one.");
  const stored = await readRecord(ctx, duid, ir);
  const was: Before = {
    ...before,
    email: before.givenEmail,
    verification: stored.verification,
    customerReference: stored.customerReference,
    recentChanges: stored.recentChanges as RecentChanges | null,
  };
  const emailChanged = changedBy(was, change).includes("email");
  const email = (emailChanged ? change.email : was.email) ?? undefined;
  const personId = emailChanged ? (email ? await personAt(ctx, email) : null) : before.personId;
  const isAnother = personId !== before.personId;
  const { recent, handover, after } = planChange(was, change, personId, ctx.clock.now());
  const fault = datesFault(after, change);
  if (fault) throw new ApiError("VAL001", [fault]);

  const verification = after.verification ?? undefined;
  const emailVersion = before.emailVersion + Number(emailChanged);
  await updateRecords(ctx, [ir], {
    ...personalColumns(ctx, ir, { email, verification, address: after.address ?? undefined }),
    emailVersion,
    ...(isAnother && { emailSetAt: email ? ctx.clock.now() : null }),
    ...(handover && { handovers: { increment: 1 }, leftOn: null }),
    ...referenceColumns(ctx, ir, after.customerReference),
    moveInDate: dateColumn(after.moveInDate),
    moveOutDate: after.moveOutDate ? dateColumn(after.moveOutDate) : null,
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
  if (handover || isAnother) await reviewPeople(ctx, earlier, HANDOVER_SECONDS);
  if (personId && !before.personId && !handover) await giveUnowned(ctx, before, personId);

  await audit(ctx, duid, emailChanged ? "identity-record.email-changed" : "identity-record.changed", ir);
  if (handover) await audit(ctx, duid, "identity-record.handed-over", ir);
  if (emailChanged) await withdrawFromOpen(ctx, before);
  if (isAnother) await tellBoth(ctx, dataUser, before, { ...before, personId, tenures });
  return changedBy(was, after);
}

/** Removing an address names nobody else, so whoever made a passkey on the record can still answer with it. */
async function keptByPasskey(ctx: Context, record: Occupant): Promise<string | undefined> {
  return (await passkeysMadeOn(ctx, [record])).find(({ personId }) =>
    record.tenures.some((tenure) => tenure.personId === personId && tenure.emailVersion !== null),
  )?.personId;
}

async function tellBoth(ctx: Context, { duid, displayName }: DataUser, before: Occupant, now: Occupant): Promise<void> {
  const about = { origin: ctx.settings.publicOrigin, mpxn: before.mpxn, company: displayName };
  const cause = { duid, isAboutAddress: true };
  // The earlier address's mail is tied to no record, or erasing this one would stop it.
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
      { ...cause, ir: now.ir },
    );
}
