import type { Occupant } from "../identity/meter.ts";
import { admit } from "../identity/store.ts";
import type { Email } from "../mail/email.ts";
import { meterName, newsEmail } from "../people/emails.ts";
import { addPerson, noteProof, renewUserHandle } from "../people/store.ts";
import { tell } from "../people/telling.ts";
import { newUserHandle } from "../platform/ids.ts";
import { audit, maskEmail, type SqlContext } from "../platform/index.ts";
import type { Language } from "../text/index.ts";
import { answersFor } from "./answering.ts";
import { addPasskey, findByWebauthnId, passkeysOf } from "./store.ts";
import { type CreationOptions, creationOptions, verifyCreation } from "./webauthn.ts";

/** The record that a new passkey is made on, and who is making it. With nobody, it is a new person with no address. */
export type Maker = { record: Occupant; personId?: string };

export const MOST_PASSKEYS = 50;

/** Undefined if they have as many as they may. Keep `user.id` for `enrol`. */
export async function registrationOptions(
  ctx: SqlContext,
  { record, personId }: Maker,
  language: Language,
): Promise<CreationOptions | undefined> {
  const held = await passkeysOf(ctx, personId ? [personId] : []);
  if (held.length >= MOST_PASSKEYS) return undefined;
  const person = personId ? await noteProof(ctx, personId) : undefined;
  // Never the whole address: the Data User that started the request can open its page too.
  const name = person?.email ? maskEmail(person.email) : meterName(language, record.mpxn);
  const working = held.filter((passkey) => answersFor(passkey, record));
  return creationOptions(ctx, { handle: person?.userHandle ?? newUserHandle(), name }, working);
}

/**
 * `company` is null when the customer adds the passkey in their account. `barredBy` is that of the passkey that they
 * proved themselves with, or a shut-out one could make its own replacement.
 */
type Enrolment = {
  answer: unknown;
  challenge: string;
  userHandle: string;
  barredBy?: string[];
  company: string | null;
  language: Language;
};

/** Verifies, stores and announces a new passkey. The caller holds the meter's lock and has the proof. */
export async function enrol(
  ctx: SqlContext,
  { record, personId: maker }: Maker,
  { answer, challenge, userHandle, barredBy = [], company, language }: Enrolment,
): Promise<{ credentialId: string; personId: string } | undefined> {
  const { ir, mpxn } = record;
  const credential = await verifyCreation(ctx, answer, challenge);
  if (!credential || (await findByWebauthnId(ctx, credential.webauthnId))) return undefined;
  const personId = maker ?? (await addPerson(ctx));
  if ((await passkeysOf(ctx, [personId])).length >= MOST_PASSKEYS) return undefined;
  const { hasAddress } = await noteProof(ctx, personId);
  const setUpFor = hasAddress ? null : record.personId;
  const credentialId = await addPasskey(ctx, { ...credential, personId, ir, setUpFor, userHandle, barredBy });
  if (!credentialId) return undefined;
  if (barredBy.length > 0) await renewUserHandle(ctx, personId);
  await admit(ctx, ir, personId);
  await audit(ctx, "customer", "passkey.added", ir, credentialId);

  const about = { origin: ctx.settings.publicOrigin, mpxn, company: company ?? undefined };
  const news = company === null ? "passkeyAddedInAccount" : "passkeyAdded";
  // With no address it may be in a stranger's hands, who must not choose the language of the warning.
  const write = (known: Language): Email => newsEmail(hasAddress ? language : known, news, about);
  await tell(ctx, hasAddress ? personId : setUpFor, write, { ir, duid: hasAddress ? undefined : record.duid });
  return { credentialId, personId };
}
