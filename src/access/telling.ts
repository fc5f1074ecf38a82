// Who is mailed about an access record, and when: those to whom the account shows it, where we have an address.
import { findOccupant, type Occupant } from "../identity/meter.ts";
import type { Personal } from "../identity/personal.ts";
import type { Email } from "../mail/email.ts";
import { announce } from "../mail/queue.ts";
import { readMeter } from "../occupancy/meter.ts";
import { languageOf, personById } from "../people/people.ts";
import type { Prover } from "../people/subjects.ts";
import { mailboxOf } from "../platform/addresses.ts";
import type { SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { Language } from "../text/index.ts";
import { type Consent, registeredAgainEmail, renewedByAnotherEmail, widenedEmail } from "./emails.ts";
import { occupancyOfAccess } from "./occupancy.ts";
import { inNameOfSql } from "./ownership.ts";
import { type AccessRecord, type Confirmer, findAccessRecords, hashOfTerms } from "./records.ts";
import type { Widening } from "./widening.ts";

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
async function customersOf(ctx: SqlContext, record: AccessRecord, on?: Occupant): Promise<string[]> {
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

/** `occasion` names the customer's last act, after which the same terms are news again. */
type News = { duid: string; consent: Consent; occasion: string; write(language: Language): Email };

/**
 * False if it is just what this address last heard. No budget limits these mails, since using one up would hide a
 * change, so this is what keeps a company's looping program from flooding its customer.
 */
async function isNewsTo(ctx: SqlContext, to: string, { duid, consent, occasion }: News): Promise<boolean> {
  const event = { ...consent.terms["access-event"], "registered-at": undefined };
  const id = ctx.keyring.hash(`consent-mail ${duid} ${consent.mpxns} ${mailboxOf(to)}`);
  const news = ctx.keyring.hash(`${id} ${occasion} ${hashOfTerms({ ...consent.terms, "access-event": event })}`);
  const changed = await ctx.db.rows(sql`
    INSERT INTO last_consent_mails AS m (id, news, sent_at) VALUES (${id}, ${news}, ${ctx.clock.now()})
    ON CONFLICT (id) DO UPDATE SET news = excluded.news, sent_at = excluded.sent_at WHERE m.news <> excluded.news
    RETURNING id`);
  return changed.length > 0;
}

/** Not tied to an identity record, or erasing that record would drop the mail. */
async function mailEach(ctx: SqlContext, addresses: string[], news: News): Promise<void> {
  for (const to of addresses) {
    if (await isNewsTo(ctx, to, news))
      await announce(ctx, to, news.write(await languageOf(ctx, to)), undefined, news.duid);
  }
}

/** Differs after each confirmation. */
function lastConfirmationOf({ confirmers }: AccessRecord): string {
  const last = confirmers.at(-1);
  return last ? `${last.id} ${last.turn}` : "";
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
  await mailEach(ctx, others, {
    duid: before.duid,
    consent,
    occasion: `renewed ${lastConfirmationOf(before)}`,
    write: (language) => renewedByAnotherEmail(language, consent),
  });
  return others;
}

/** `identified` says that a token-ref was spent on the change. `told` have just been sent the new terms. */
export async function tellOfWidening(
  ctx: SqlContext,
  after: AccessRecord,
  consent: Consent,
  { changes, identified, told }: { changes: Widening[]; identified: boolean; told: string[] },
): Promise<void> {
  const customers = await customersOf(ctx, after, await findOccupant(ctx, after.ir));
  const others = customers.filter((each) => !told.includes(each));
  await mailEach(ctx, others, {
    duid: after.duid,
    consent,
    occasion: `widened ${lastConfirmationOf(after)}`,
    write: (language) => widenedEmail(language, consent, changes, identified),
  });
}

/** For a new consent. A token-ref that was confirmed before a withdrawal is, after it, no more than the company's word. */
export async function tellIfWithdrawn(
  ctx: SqlContext,
  record: AccessRecord,
  on: Occupant,
  consent: Consent,
  spent?: { prover: Prover; confirmedAt: Date },
): Promise<void> {
  const { duid, mpxn } = record;
  const email = spent && "person" in spent.prover ? spent.prover.person.email : ownersAddress(duid, on);
  if (spent && !email) return;
  const theirs = email && sql`(${inNameOfSql(ctx, email)} OR (a.ir = ${on.ir} AND ${on.duid === duid}::boolean))`;
  const revoked = await findAccessRecords(
    ctx,
    sql`a.mpxn = ${mpxn} AND a.duid = ${duid} AND a.revoked_at >= ${spent?.confirmedAt ?? new Date(0)}
      AND ${theirs || sql`true`} ORDER BY a.revoked_at, a.ak`,
  );
  const withdrawn = revoked.filter(({ endedBy }) => endedBy !== "company");
  if (withdrawn.length === 0) return;
  await mailEach(ctx, email ? [email] : await stillLivingThere(ctx, mpxn, withdrawn), {
    duid,
    consent,
    occasion: `withdrew ${withdrawn.at(-1)?.ak} ${lastConfirmationOf(record)}`,
    write: (language) => registeredAgainEmail(language, consent, email !== undefined),
  });
}

/** A record with no address may be anyone's, so leaving the address out must not keep the news from whoever withdrew. */
async function stillLivingThere(ctx: SqlContext, mpxn: string, withdrawn: AccessRecord[]): Promise<string[]> {
  const meter = await readMeter(ctx, mpxn);
  const addresses: string[] = [];
  for (const record of withdrawn) {
    if (occupancyOfAccess(meter, record) !== "not-current") addresses.push(...(await customersOf(ctx, record)));
  }
  return distinct(addresses);
}
