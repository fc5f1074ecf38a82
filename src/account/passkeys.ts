import { companyNames } from "../data-users/accounts.ts";
import { lockMeters, lockOccupant, type Occupant, occupantsAt } from "../identity/meter.ts";
import { isLive } from "../identity/standing.ts";
import { tenuresOf } from "../identity/store.ts";
import { consentsAtStake, passkeysInReachOf, type Removable, removePasskey } from "../operations/passkeys.ts";
import { answersFor } from "../passkeys/answering.ts";
import { providerOf } from "../passkeys/providers.ts";
import { enrol, registrationOptions } from "../passkeys/registration.ts";
import { type Passkey, passkeysOf, renamePasskey } from "../passkeys/store.ts";
import type { CreationOptions } from "../passkeys/webauthn.ts";
import { type Context, pluck } from "../platform/index.ts";
import { takeChallenge, withChallenge } from "../sessions/ceremonies.ts";
import { changeSessions } from "../sessions/sessions.ts";
import type { Language } from "../text/index.ts";
import { asCustomer, asCustomerOnce, type Done, endOtherSessions, findSession, type Session } from "./sessions.ts";

export const LONGEST_PASSKEY_NAME = 60;

export type PasskeyItem = Pick<Passkey, "credentialId" | "webauthnId" | "registeredAt" | "lastUsedAt"> &
  Pick<Removable, "isOwn" | "removal"> & {
    mpxn: string;
    name: string | null;
    provider: string | null;
    /** Its place among those that would otherwise have the same heading. */
    nth?: number;
    /** The company that it was set up through, if its person has no address. */
    company: string | null;
    /** False if that company's record no longer takes it, so that it only signs in. */
    answers: boolean;
    /** How many consents removing it would withdraw. */
    consentsAtStake: number;

    openedThisSession: boolean;
  };

export async function passkeyItems(ctx: Context, { person, credentialId: inUse }: Session): Promise<PasskeyItem[]> {
  const found = await passkeysInReachOf(ctx, person.personId);
  const companies = await companyNames(
    ctx,
    found.map(({ record }) => record.duid),
  );
  const items: PasskeyItem[] = [];
  for (const { passkey, record, isOwn, removal } of found) {
    const { credentialId, webauthnId, registeredAt, sealed } = passkey;
    // What someone else calls theirs, and when they use it, is their own business.
    const isShown = removal === "remove";
    const hasAddress = isOwn && person.hasAddress;
    items.push({
      ...{ credentialId, webauthnId, registeredAt, isOwn, removal, mpxn: record.mpxn },
      name: isShown && sealed ? ctx.keyring.open<string>(credentialId, sealed) : null,
      provider: isShown ? providerOf(passkey.aaguid) : null,
      lastUsedAt: isShown ? passkey.lastUsedAt : null,
      company: hasAddress ? null : (companies.get(record.duid) ?? null),
      answers: answersFor(passkey, record),
      consentsAtStake:
        isShown && !hasAddress ? (await consentsAtStake(ctx, { passkey, record, isOwn, removal })).length : 0,
      openedThisSession: credentialId === inUse,
    });
  }
  return items.map((item) => {
    const alike = items.filter(({ name, provider }) => (name ?? provider) === (item.name ?? item.provider));
    return alike.length > 1 ? { ...item, nth: alike.indexOf(item) + 1 } : item;
  });
}

async function inReach(ctx: Context, { person }: Session, credentialId: string): Promise<Removable | undefined> {
  return (await passkeysInReachOf(ctx, person.personId)).find(({ passkey }) => passkey.credentialId === credentialId);
}

/** The passkey may be on a lost phone, which may also have signed in by code. So every other session ends. */
export function remove(
  outer: Context,
  sessionId: string | undefined,
  credentialId: string,
  form?: string,
): Promise<Done> {
  return asCustomerOnce(outer, sessionId, form, async (ctx, session) => {
    const found = await inReach(ctx, session, credentialId);
    if (!found) return { problem: "gone" };
    await lockMeters(ctx, [found.record.mpxn]);
    // With an address, a session outlives the passkey that opened it, unless it would thereby escape being shut out.
    if (session.person.hasAddress && session.credentialId === credentialId && found.passkey.barredBy.length === 0)
      await changeSessions(ctx, { idHash: session.idHash }, { credentialId: null });
    await endOtherSessions(ctx, session);
    await removePasskey(ctx, found);
    return {};
  });
}

export function rename(
  outer: Context,
  sessionId: string | undefined,
  credentialId: string,
  typed: string,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, session): Promise<Done> => {
    if (!(await inReach(ctx, session, credentialId))?.isOwn) return { problem: "gone" };
    const name = typed.replace(/[\s\p{Cc}]+/gu, " ").trim();
    const isVisible = /[^\s\p{Cf}\p{M}\p{Default_Ignorable_Code_Point}\u2800]/u.test(name);
    if (!isVisible || [...name].length > LONGEST_PASSKEY_NAME) return { problem: "name-format" };
    await renamePasskey(ctx, credentialId, name);
    return {};
  });
}

/**
 * Every passkey is made on a record, though it answers for all of its person's. This is their latest home's. A passkey
 * that is shut out of a company's records cannot be used to make one there.
 */
export async function recordToEnrolOn(
  ctx: Context,
  { person, credentialId }: Session,
): Promise<{ record: Occupant; barredBy: string[] } | undefined> {
  const barredBy =
    (await passkeysOf(ctx, [person.personId])).find((each) => each.credentialId === credentialId)?.barredBy ?? [];
  const held = (await tenuresOf(ctx, person.personId))
    .filter(({ isLive, duid }) => isLive && !barredBy.includes(duid))
    .slice(0, 20);
  const meters = await occupantsAt(ctx, pluck(held, "mpxn"));
  const live = held
    .flatMap(({ ir, mpxn }) => meters.get(mpxn)?.find((record) => record.ir === ir) ?? [])
    .filter(isLive);
  const record = live.find(({ standing }) => standing === "current") ?? live[0];
  return record && { record, barredBy };
}

export function beginAddingPasskey(
  outer: Context,
  sessionId: string | undefined,
  language: Language,
): Promise<Done & { options?: CreationOptions }> {
  return asCustomer(outer, sessionId, async (ctx, session): Promise<Done & { options?: CreationOptions }> => {
    const record = (await recordToEnrolOn(ctx, session))?.record;
    if (!record) return { problem: "gone" };
    const options = await registrationOptions(ctx, { record, personId: session.person.personId }, language);
    if (!options) return { problem: "too-many-passkeys" };
    return { options: withChallenge(ctx, `add ${session.idHash}`, options, [record.ir, options.user.id]) };
  });
}

export function finishAddingPasskey(
  outer: Context,
  sessionId: string | undefined,
  answer: unknown,
  language: Language,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, { idHash }): Promise<Done> => {
    const added = await takeChallenge(
      ctx,
      `add ${idHash}`,
      answer,
      async (challenge, [ir, userHandle]: [string, string]) => {
        await lockOccupant(ctx, ir);
        // Read again under the meter's lock, since the passkey that opened the session may just have been removed.
        const session = await findSession(ctx, sessionId);
        const on = session && (await recordToEnrolOn(ctx, session));
        if (!session || on?.record.ir !== ir) return undefined;
        const maker = { record: on.record, personId: session.person.personId };
        return enrol(ctx, maker, { answer, challenge, userHandle, barredBy: on.barredBy, language, company: null });
      },
    );
    return added ? {} : { problem: "passkey-not-saved" };
  });
}
