import type { Occupant } from "../identity/meter.ts";
import { meterName, newsEmail } from "../people/emails.ts";
import { type Person, tell } from "../people/people.ts";
import { maskEmail } from "../platform/addresses.ts";
import { audit } from "../platform/audit.ts";
import type { SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { newId } from "../platform/ids.ts";
import type { Language } from "../text/index.ts";
import { passkeysFor } from "./answering.ts";
import { type CreationOptions, creationOptions, verifyCreation } from "./webauthn.ts";

/** Whose a new passkey will be: the person's, or without one, that of the record that it is made on. */
export type Holder = { record: Occupant; person?: Person };

export const MOST_PASSKEYS = 50;

async function hasRoom(ctx: SqlContext, { record, person }: Holder): Promise<boolean> {
  const theirs = person
    ? sql`person_id = ${person.personId}`
    : sql`ir = ${record.ir} AND person_id IS NULL AND barred_by = '{}'`;
  return (await ctx.db.rows(sql`SELECT 1 AS held FROM passkeys WHERE ${theirs}`)).length < MOST_PASSKEYS;
}

/** Undefined if the holder has as many as they may. */
export async function registrationOptions(
  ctx: SqlContext,
  holder: Holder,
  language: Language,
): Promise<CreationOptions | undefined> {
  if (!(await hasRoom(ctx, holder))) return undefined;
  const { record, person } = holder;
  // Never the whole address: the Data User that started the request can open its page too.
  const user = person
    ? { handle: person.userHandle, name: maskEmail(person.email) }
    : { handle: record.userHandle, name: meterName(language, record.mpxn) };
  // A device that holds only a record's passkey may still make the person's, which does more.
  const held = await passkeysFor(ctx, [record], person !== undefined);
  return creationOptions(
    ctx,
    user,
    held.map(({ passkey }) => passkey),
  );
}

/** `company` is null when the customer adds the passkey in their account. */
type Enrolment = { answer: unknown; challenge: string; company: string | null; language: Language };

/** Verifies, stores and announces a new passkey, and gives its id. The caller holds the meter's lock and has the proof. */
export async function enrol(ctx: SqlContext, holder: Holder, enrolment: Enrolment): Promise<string | undefined> {
  const { record, person } = holder;
  const { ir, email, mpxn } = record;
  const credential = await verifyCreation(ctx, enrolment.answer, enrolment.challenge);
  if (!credential || !(await hasRoom(ctx, holder))) return undefined;
  const credentialId = newId("cred");
  const { webauthnId, publicKey, counter, transports, backedUp, aaguid } = credential;
  // A credential id that is already ours is refused, or one person could overwrite another's passkey.
  const stored = await ctx.db.rows(sql`
    WITH added AS (
      INSERT INTO passkeys (credential_id, ir, webauthn_id, public_key, counter, transports, backed_up, aaguid,
        registered_at, is_legacy, person_id, user_handle)
      VALUES (${credentialId}, ${ir}, ${webauthnId}, ${publicKey}, ${counter}::bigint, ${transports}::text[], ${backedUp},
        ${aaguid}, ${ctx.clock.now()}, false, ${person?.personId ?? null}, ${(person ?? record).userHandle})
      ON CONFLICT DO NOTHING RETURNING ir)
    UPDATE identity_records SET had_passkey = true WHERE ir = (SELECT ir FROM added) RETURNING ir`);
  if (stored.length === 0) return undefined;
  await audit(ctx, "customer", "passkey.added", ir, credentialId);
  if (!email) return credentialId;
  const about = { origin: ctx.settings.publicOrigin, mpxn, company: enrolment.company ?? undefined };
  const news = enrolment.company === null ? "passkeyAddedInAccount" : "passkeyAdded";
  // A record's passkey may be in a stranger's hands, who must not choose the language of the warning.
  await tell(ctx, email, (known) => newsEmail(person ? enrolment.language : known, news, about), ir);
  return credentialId;
}
