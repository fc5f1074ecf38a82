// Whose an access record is. No write of a Data User's takes a confirmer away, or shows one to anyone else.
import { lockMeters, type Occupant } from "../identity/meter.ts";
import { emailDigest, emailHashes } from "../identity/personal.ts";
import type { Customer } from "../people/customers.ts";
import { ensurePerson, type Person } from "../people/people.ts";
import type { Prover } from "../people/subjects.ts";
import { mailboxOf } from "../platform/addresses.ts";
import type { SqlContext } from "../platform/context.ts";
import { empty, type Sql, sql } from "../platform/database.ts";
import { type AccessRecord, type Confirmer, findAccessRecords } from "./records.ts";
import { inStateSql } from "./state.ts";
import { store } from "./storing.ts";

/** Keys that this address confirmed, or that stand in its name with nobody else's confirmation. */
function keysOfAddress(hashes: string[]): Sql {
  return sql`
    SELECT ak FROM access_confirmers WHERE email_hash = ANY (${hashes}::text[])
    UNION ALL SELECT o.ak FROM access_records o WHERE o.customer_hash = ANY (${hashes}::text[])
      AND NOT EXISTS (SELECT FROM access_confirmers c WHERE c.ak = o.ak OFFSET 0)`;
}

/** Keys that the owners of the identity records `i` hold on them. */
function ownersKeys(records: Sql): Sql {
  return sql`
    SELECT o.ak FROM identity_records i, LATERAL (
      SELECT ak, ir, duid FROM access_records WHERE mpxn = i.mpxn OFFSET 0) o
    WHERE ${records} AND o.ir = i.ir AND o.duid = i.duid`;
}

/** Keys that the passkeys `p` confirmed, or were given by release 0.1.0, where a passkey opened all of its record's. */
function keysOfPasskeys(passkeys: Sql, ofLegacy: Sql = sql`true`): Sql {
  return sql`
    SELECT c.ak FROM passkeys p JOIN access_confirmers c USING (credential_id) WHERE ${passkeys}
    UNION ALL SELECT o.ak FROM passkeys p JOIN identity_records i USING (ir), LATERAL (
      SELECT ak, ir, first_ir, is_legacy, customer_hash FROM access_records WHERE mpxn = i.mpxn OFFSET 0) o
    WHERE ${passkeys} AND p.is_legacy AND o.is_legacy AND coalesce(o.first_ir, o.ir) = p.ir AND ${ofLegacy}`;
}

function among(keys: Sql): Sql {
  return sql`a.ak = ANY (ARRAY(${keys}))`;
}

function isPasskeyOf(who: Customer | Prover): Sql {
  return "person" in who ? sql`p.person_id = ${who.person.personId}` : sql`p.credential_id = ${who.credentialId}`;
}

/** The condition that `access_records a` is theirs, as opposed to shown to them as a record's present address. */
export function belongsToSql(ctx: SqlContext, who: Customer | Prover): Sql {
  const byAddress = "person" in who ? sql`UNION ALL ${keysOfAddress(emailHashes(ctx, who.person.email))}` : empty;
  return among(sql`${keysOfPasskeys(isPasskeyOf(who))} ${byAddress}`);
}

/** The condition that a signed-in customer sees `access_records a`, and so can withdraw it if it was a consent. */
export function shownToSql(ctx: SqlContext, customer: Customer): Sql {
  const byPasskey = keysOfPasskeys(isPasskeyOf(customer));
  if ("person" in customer) {
    const hashes = emailHashes(ctx, customer.person.email);
    const named = ownersKeys(sql`i.email_hash = ANY (${hashes}::text[])`);
    return among(sql`${byPasskey} UNION ALL ${keysOfAddress(hashes)} UNION ALL ${named}`);
  }
  if (!customer.isShutOut) return among(sql`${byPasskey} UNION ALL ${ownersKeys(sql`i.ir = ${customer.ir}`)}`);
  // It may be a company's own, so it keeps only what no address can reach.
  const onlyItCanReach = keysOfPasskeys(isPasskeyOf(customer), sql`o.customer_hash IS NULL`);
  return sql`${among(onlyItCanReach)} AND a.duid <> (SELECT duid FROM identity_records WHERE ir = ${customer.ir})`;
}

export function inNameOfSql(ctx: SqlContext, email: string): Sql {
  return among(keysOfAddress(emailHashes(ctx, email)));
}

/** Whether any access record is in the name of the address with these hashes, so that it has reason to sign in. */
export function accessKnowsSql(hashes: string[]): Sql {
  return sql`EXISTS (${keysOfAddress(hashes)})`;
}

export function isAddress(ctx: SqlContext, digest: string | undefined, email: string | undefined): boolean {
  return digest !== undefined && email !== undefined && emailHashes(ctx, email).includes(ctx.keyring.hash(digest));
}

export function isConfirmer(ctx: SqlContext, { digest, credentialId }: Confirmer, customer: Customer): boolean {
  if (!("person" in customer)) return credentialId === customer.credentialId;
  return credentialId ? customer.credentialIds.includes(credentialId) : isAddress(ctx, digest, customer.person.email);
}

/** Takes the lock on each meter where `where` finds a record, then reads those records. */
export async function lockAccessRecords(ctx: SqlContext, where: Sql): Promise<AccessRecord[]> {
  const found = await ctx.db.rows<{ mpxn: string }>(sql`SELECT DISTINCT a.mpxn FROM access_records a WHERE ${where}`);
  const mpxns = found.map(({ mpxn }) => mpxn);
  if (mpxns.length === 0) return [];
  await lockMeters(ctx, mpxns);
  return findAccessRecords(ctx, sql`${where} AND a.mpxn = ANY (${mpxns}::text[]) ORDER BY a.created_at`);
}

export async function holdsActiveAccess(ctx: SqlContext, customer: Customer, exceptDuid?: string): Promise<boolean> {
  const found = await ctx.db.rows(sql`
    SELECT 1 AS found FROM access_records a
    WHERE ${shownToSql(ctx, customer)} AND ${inStateSql(ctx.clock.now(), "ACTIVE")} AND a.duid <> ${exceptDuid ?? ""} LIMIT 1`);
  return found.length > 0;
}

/** Only what rests on the owner's word alone goes to the new address, and it is never left with none. */
export async function followEmailChange(ctx: SqlContext, before: Occupant, email: string | undefined): Promise<void> {
  for (const record of await findAccessRecords(ctx, sql`a.mpxn = ${before.mpxn} AND a.ir = ${before.ir}`)) {
    const isUnconfirmed = record.confirmers.length === 0;
    if (isUnconfirmed && email) await store(ctx, { ...record, customerDigest: emailDigest(email) });
    // This may be the last copy of the address of someone who must still hear of changes to the record.
    const staysWithOldAddress = isUnconfirmed
      ? !email
      : record.confirmers.some(({ digest }) => isAddress(ctx, digest, before.email));
    if (before.email && staysWithOldAddress && record.state === "ACTIVE") await ensurePerson(ctx, before.email);
  }
}

/** Puts in a person's own name what they hold through one of their passkeys. Call before removing that passkey. */
export async function keepAccessOfPasskey(ctx: SqlContext, person: Person, credentialId: string): Promise<void> {
  const digest = emailDigest(mailboxOf(person.email));
  for (const record of await lockAccessRecords(ctx, among(keysOfPasskeys(sql`p.credential_id = ${credentialId}`)))) {
    const isPasskeys = (each: Confirmer): boolean =>
      each.credentialId === credentialId || (!each.credentialId && !each.digest);
    const confirmers = record.confirmers.map((each) =>
      isPasskeys(each) ? { ...each, credentialId: undefined, digest } : each,
    );
    await store(ctx, { ...record, confirmers });
  }
}

/** For an erasure. The records stay as evidence, with nothing that leads to this customer. */
export async function forgetCustomer(ctx: SqlContext, customer: Customer): Promise<void> {
  const email = "person" in customer ? customer.person.email : undefined;
  for (const record of await lockAccessRecords(ctx, belongsToSql(ctx, customer))) {
    const gone = record.confirmers.filter((each) => isConfirmer(ctx, each, customer));
    await ctx.db.rows(sql`DELETE FROM access_confirmers WHERE id = ANY (${gone.map(({ id }) => id)}::text[])`);
    await store(ctx, {
      ...record,
      confirmers: record.confirmers.filter((each) => !gone.includes(each)),
      customerDigest: isAddress(ctx, record.customerDigest, email) ? undefined : record.customerDigest,
    });
  }
}
