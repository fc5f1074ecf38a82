// Who is mailed about an access record: those to whom the account shows it, where we have an address.
import type { Occupant } from "../identity/meter.ts";
import type { Personal } from "../identity/personal.ts";
import type { Email } from "../mail/email.ts";
import { announce } from "../mail/queue.ts";
import { languageOf, personById } from "../people/people.ts";
import type { Prover } from "../people/subjects.ts";
import { mailboxOf } from "../platform/addresses.ts";
import type { SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { Language } from "../text/index.ts";
import { type Consent, renewedByAnotherEmail } from "./emails.ts";
import type { AccessRecord, Confirmer } from "./records.ts";

/** An access record keeps no address, so it is looked up: in the person, or else in any record that names them. */
async function addressOf(ctx: SqlContext, { digest, credentialId }: Partial<Confirmer>): Promise<string | undefined> {
  const hashes = digest ? ctx.keyring.hashes(digest) : [];
  const [known] = await ctx.db.rows<{ personId: string }>(sql`
    SELECT person_id AS "personId" FROM people WHERE email_hash = ANY (${hashes}::text[])
    UNION ALL SELECT person_id FROM passkeys WHERE credential_id = ${credentialId ?? ""} AND person_id IS NOT NULL`);
  if (known) return (await personById(ctx, known.personId))?.email;
  const [named] = await ctx.db.rows<{ ir: string; sealed: string }>(sql`
    SELECT ir, sealed FROM identity_records WHERE email_hash = ANY (${hashes}::text[]) LIMIT 1`);
  return named && ctx.keyring.open<Personal>(named.ir, named.sealed).email;
}

/** One spelling of each. */
function distinct(addresses: (string | undefined)[]): string[] {
  return [...new Map(addresses.flatMap((each) => (each ? [[mailboxOf(each), each] as const] : []))).values()];
}

async function confirmersAddresses(ctx: SqlContext, { confirmers }: AccessRecord): Promise<string[]> {
  const addresses: (string | undefined)[] = [];
  for (const confirmer of confirmers) addresses.push(await addressOf(ctx, confirmer));
  return distinct(addresses);
}

/** A record's address is in its owner's hands, so it hears only of its owner's own access. */
function ownersAddress(duid: string, on: Occupant | undefined): string | undefined {
  return on?.duid === duid ? on.email : undefined;
}

/** `on` is the identity record that it stands on. */
export async function customersOf(ctx: SqlContext, record: AccessRecord, on: Occupant | undefined): Promise<string[]> {
  const inNameOf = record.confirmers.length === 0 ? await addressOf(ctx, { digest: record.customerDigest }) : undefined;
  return distinct([...(await confirmersAddresses(ctx, record)), inNameOf, ownersAddress(record.duid, on)]);
}

/** Where to write to whoever has just confirmed for `duid`, through the record `on`. */
export async function proversAddress(
  ctx: SqlContext,
  prover: Prover,
  duid: string,
  on: Occupant,
): Promise<string | undefined> {
  if ("person" in prover) return prover.person.email;
  return (await addressOf(ctx, { credentialId: prover.credentialId })) ?? ownersAddress(duid, on);
}

/** Not tied to an identity record, or erasing that record would drop the mail. */
export async function mailEach(
  ctx: SqlContext,
  duid: string,
  addresses: string[],
  write: (language: Language) => Email,
): Promise<void> {
  for (const to of addresses) await announce(ctx, to, write(await languageOf(ctx, to)), undefined, duid);
}

/** Tells those who confirmed `before` that someone else has renewed it, and gives their addresses. */
export async function tellEarlierConfirmers(
  ctx: SqlContext,
  before: AccessRecord,
  prover: Prover,
  consent: Consent,
): Promise<string[]> {
  const own = "person" in prover ? prover.person.email : await addressOf(ctx, { credentialId: prover.credentialId });
  const others = (await confirmersAddresses(ctx, before)).filter((each) => !own || mailboxOf(each) !== mailboxOf(own));
  await mailEach(ctx, before.duid, others, (language) => renewedByAnotherEmail(language, consent));
  return others;
}
