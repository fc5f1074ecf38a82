import { forgetCustomer } from "../access/ownership.ts";
import { activeAccessAt } from "../access/records.ts";
import { withdrawAll } from "../access/withdrawal.ts";
import { keepFormerAddress } from "../identity/former-addresses.ts";
import { findOccupant, type Occupant, occupantsOf } from "../identity/meter.ts";
import { emailHashes, personalColumns, traceOf } from "../identity/personal.ts";
import { meterOfOwn, requireOwned } from "../identity/records.ts";
import { metersWhereResident } from "../occupancy/views.ts";
import { dropJobsOfRecord } from "../outbox/jobs.ts";
import { passkeysOf } from "../passkeys/credentials.ts";
import { customerOf } from "../people/customers.ts";
import { findPerson, type Person } from "../people/people.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { type Actor, audit, recordReason } from "../platform/audit.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { noteMailDropped } from "../reidentification/endings.ts";
import { changingHousehold, changingMeters } from "./meters.ts";
import { shutOut } from "./passkeys.ts";
import { reviewPersonLater } from "./people.ts";

/** The meter and the dates stay, so that an earlier occupant does not become current again. Gives the time of erasure. */
async function erase(ctx: Context, actor: Actor, record: Occupant, createdInError: boolean): Promise<Date> {
  const { ir, mpxn, mailbox } = record;
  for (const passkey of await passkeysOf(ctx, [record]))
    if (!passkey.personId) await shutOut(ctx, actor, record, passkey);
  const salt = (await occupantsOf(ctx, mpxn)).findLast(({ emailTrace }) => emailTrace)?.emailTrace?.salt;
  const emailTrace = record.email && !createdInError ? traceOf(record.email, salt) : undefined;
  const { anonymisedAt } = await ctx.db.models.identityRecord.update({
    where: { ir },
    data: {
      ...personalColumns(ctx, ir, { emailTrace }),
      // A record that failed verification displaced nobody, and erasing it must not change that.
      verificationOutcome: record.verificationOutcome === "failed" ? "failed" : null,
      anonymisedAt: record.erasedOn ? undefined : ctx.clock.now(),
      emailSetAt: null,
      userHandle: "",
      sealedReference: null,
      createdInError,
      revision: { increment: 1 },
    },
  });
  await keepFormerAddress(ctx, record);
  await noteMailDropped(ctx, mpxn, await dropJobsOfRecord(ctx, ir));
  if (mailbox) await reviewPersonLater(ctx, mailbox, { wasErased: true });
  await audit(ctx, actor, createdInError ? "identity-record.erased-as-error" : "identity-record.erased", ir);
  return anonymisedAt ?? ctx.clock.now();
}

export async function eraseRecord(outer: Context, duid: string, ir: string, createdInError: boolean): Promise<Date> {
  return changingMeters(outer, [await meterOfOwn(outer, duid, ir)], async (ctx) => {
    const record = requireOwned(await findOccupant(ctx, ir), duid);
    // An owner who forgot the reason may still give it, or the mistaken record would displace others for ever.
    if (record.erasedOn && (record.createdInError || !createdInError))
      throw new ApiError("CON001", "This identity record is already erased. Nothing more is needed.");
    const active = (await activeAccessAt(ctx, record.mpxn)).find((access) => access.ir === ir && access.duid === duid);
    if (active)
      throw new ApiError(
        "CON001",
        `Your access record ${active.ak} on this identity record is still active. Revoke it first.`,
      );
    return erase(ctx, duid, record, createdInError);
  });
}

export type Erased = { recordsErased: number; consentsWithdrawn: number };

/** Erases a person and every record that names them, a meter at a time. Run again, it finishes what is left. */
export async function erasePerson(
  outer: Context,
  actor: Actor,
  email: string,
  { reason, dryRun = false }: { reason: string; dryRun?: boolean },
): Promise<Erased> {
  const mailbox = mailboxOf(email);
  // Someone who has never proved their address is not stored, and may have records and consents all the same.
  const person: Person = (await findPerson(outer, email)) ?? {
    personId: "",
    email: mailbox,
    userHandle: "",
    language: null,
  };
  const customer = await customerOf(outer, person);
  const named = { emailHash: { in: emailHashes(outer, email) } };
  const records = await outer.db.models.identityRecord.findMany({ where: named, select: { mpxn: true } });
  if (!dryRun) await recordReason(outer, reason);
  const consentsWithdrawn = await withdrawAll(outer, customer, { reason: "erasure", actor, dryRun });
  if (dryRun) return { recordsErased: records.length, consentsWithdrawn };

  const mpxns = new Set([...records.map(({ mpxn }) => mpxn), ...(await metersWhereResident(outer, person.personId))]);
  for (const mpxn of mpxns) {
    await changingHousehold(outer, mpxn, async (ctx, meter) => {
      meter.namings = meter.namings.filter((naming) => naming.party !== mailbox && naming.named !== mailbox);
      for (const record of meter.records) if (record.mailbox === mailbox) await erase(ctx, actor, record, false);
    });
  }
  await inTransaction(outer, async (ctx) => {
    await forgetCustomer(ctx, customer);
    await ctx.db.models.formerAddress.deleteMany({ where: named });
    // Found afresh: withdrawing, or settling a meter, may have stored them.
    const stored = await findPerson(ctx, email);
    if (stored) await ctx.db.models.person.delete({ where: { personId: stored.personId } });
    await audit(ctx, actor, "person.erased", stored?.personId ?? "none");
  });
  return { recordsErased: records.length, consentsWithdrawn };
}
