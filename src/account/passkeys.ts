import { findOccupant, lockOccupant, type Occupant } from "../identity/meter.ts";
import { emailHashes } from "../identity/personal.ts";
import { isLive } from "../identity/standing.ts";
import { removeOwnPasskey } from "../lifecycle/passkeys.ts";
import { type CustomersPasskey, passkeysOfCustomer, renamePasskey } from "../passkeys/credentials.ts";
import { enrol, registrationOptions } from "../passkeys/registration.ts";
import type { CreationOptions } from "../passkeys/webauthn.ts";
import type { Customer } from "../people/customers.ts";
import { mailboxOf } from "../platform/addresses.ts";
import type { Context } from "../platform/context.ts";
import { takeChallenge, withChallenge } from "../sessions/ceremonies.ts";
import { changeSessions } from "../sessions/sessions.ts";
import type { Language } from "../text/index.ts";
import { ownRecordsAt } from "./meters.ts";
import { asCustomer, asCustomerOnce, type Done, endOtherSessions, findSession, type Session } from "./sessions.ts";

export const LONGEST_PASSKEY_NAME = 60;

/** `company` is the one that it was set up through, if it is still a record's. */
export type PasskeyItem = CustomersPasskey & { company: string | null; openedThisSession: boolean };

export async function companyNames(ctx: Context, duids: string[]): Promise<Map<string, string>> {
  const where = { duid: { in: [...new Set(duids)] } };
  const dataUsers = await ctx.db.models.dataUser.findMany({ where, select: { duid: true, displayName: true } });
  return new Map(dataUsers.map(({ duid, displayName }) => [duid, displayName]));
}

export async function passkeyItems(ctx: Context, { customer, credentialId }: Session): Promise<PasskeyItem[]> {
  const passkeys = await passkeysOfCustomer(ctx, customer);
  const companies = await companyNames(
    ctx,
    passkeys.flatMap(({ setUpThrough }) => setUpThrough ?? []),
  );
  return passkeys.map((passkey) => ({
    ...passkey,
    company: companies.get(passkey.setUpThrough ?? "") ?? null,
    openedThisSession: passkey.credentialId === credentialId,
  }));
}

/** The passkey may be on a lost phone, which may also have signed in by code. So every other session ends. */
export function remove(
  outer: Context,
  sessionId: string | undefined,
  credentialId: string,
  form?: string,
): Promise<Done> {
  return asCustomerOnce(outer, sessionId, form, async (ctx, session) => {
    const { customer } = session;
    // A person's session outlives the passkey that opened it.
    if ("person" in customer && session.credentialId === credentialId)
      await changeSessions(ctx, { idHash: session.idHash }, { personId: customer.person.personId, credentialId: null });
    if (!(await removeOwnPasskey(ctx, customer, credentialId))) return { problem: "gone" };
    await endOtherSessions(ctx, session);
    return {};
  });
}

export function rename(
  outer: Context,
  sessionId: string | undefined,
  credentialId: string,
  typed: string,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, { customer }): Promise<Done> => {
    const passkeys = await passkeysOfCustomer(ctx, customer);
    if (!passkeys.some((passkey) => passkey.credentialId === credentialId && passkey.mayRename))
      return { problem: "gone" };
    const name = typed.replace(/[\s\p{Cc}]+/gu, " ").trim();
    if (!name || [...name].length > LONGEST_PASSKEY_NAME) return { problem: "name-format" };
    await renamePasskey(ctx, credentialId, name);
    return {};
  });
}

/** Every passkey is made on a record, though a person's answers for all of theirs. This is their latest home's. */
export async function recordToEnrolOn(ctx: Context, customer: Customer): Promise<Occupant | undefined> {
  if (!("person" in customer)) return mayEnrolOn(customer, await findOccupant(ctx, customer.ir));
  const { email } = customer.person;
  const latest = await ctx.db.models.identityRecord.findMany({
    where: { emailHash: { in: emailHashes(ctx, email) }, leftOn: null, vid: null },
    select: { mpxn: true },
    orderBy: [{ moveInDate: "desc" }, { ir: "asc" }],
    take: 20,
  });
  const mpxns = [...new Set(latest.map(({ mpxn }) => mpxn))];
  const live = [...(await ownRecordsAt(ctx, email, mpxns)).values()].flat().filter(isLive);
  return live.find(({ standing }) => standing === "current") ?? live[0];
}

function mayEnrolOn(customer: Customer, record: Occupant | undefined): Occupant | undefined {
  if (!record || !isLive(record)) return undefined;
  if (!("person" in customer)) return record.ir === customer.ir && !customer.isShutOut ? record : undefined;
  return record.email && mailboxOf(record.email) === mailboxOf(customer.person.email) ? record : undefined;
}

/** The device is given a user handle at the start, so the challenge says whose it was. */
type Adding = { ir: string; isPersons: boolean };

export function beginAddingPasskey(
  outer: Context,
  sessionId: string | undefined,
  language: Language,
): Promise<Done & { options?: CreationOptions }> {
  return asCustomer(
    outer,
    sessionId,
    async (ctx, { customer, idHash }): Promise<Done & { options?: CreationOptions }> => {
      const record = await recordToEnrolOn(ctx, customer);
      if (!record) return { problem: "gone" };
      const person = "person" in customer ? customer.person : undefined;
      const options = await registrationOptions(ctx, { record, person }, language);
      if (!options) return { problem: "too-many-passkeys" };
      const adding: Adding = { ir: record.ir, isPersons: person !== undefined };
      return { options: withChallenge(ctx, `add ${idHash}`, options, adding) };
    },
  );
}

export function finishAddingPasskey(
  outer: Context,
  sessionId: string | undefined,
  answer: unknown,
  language: Language,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, { idHash }): Promise<Done> => {
    const added = await takeChallenge(ctx, `add ${idHash}`, answer, async (challenge, { ir, isPersons }: Adding) => {
      const locked = await lockOccupant(ctx, ir);
      // Read again under the meter's lock, since the passkey that opened the session may just have been removed.
      const customer = (await findSession(ctx, sessionId))?.customer;
      const record = customer && mayEnrolOn(customer, locked);
      if (!record) return undefined;
      const person = isPersons && "person" in customer ? customer.person : undefined;
      return (await enrol(ctx, { record, person }, { answer, challenge, language, company: null })) ? {} : undefined;
    });
    return added ? {} : { problem: "passkey-not-saved" };
  });
}
