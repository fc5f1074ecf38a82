// A person for each address and for each record's passkey, and the tables that need nothing more.
import { emailDigest, type Personal } from "../../src/identity/personal.ts";
import { mailboxOf, spellingsOf } from "../../src/platform/addresses.ts";
import { addSeconds, DAY, HOUR } from "../../src/platform/clock.ts";
import { type Sql, sql } from "../../src/platform/database.ts";
import { newId } from "../../src/platform/ids.ts";
import { type Batch, given } from "./batch.ts";

type Sealed = { id: string; sealed: string };

const newHandle = sql`
  translate(encode(sha256(uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid())), 'base64'), '+/=', '-_')`;

/** Long enough for any session to end, before the sweep asks whether someone whom no record names is needed. */
const reviewAt = ({ now }: Batch): Date => addSeconds(now, HOUR);

const digestOf = (email: string): string => emailDigest(mailboxOf(email));

/** An old digest is of an address as it was typed, so each other spelling must lead to the same person. */
async function noteSpellings({ rows, keyring }: Batch, people: [email: string, personId?: string][]): Promise<void> {
  const others = people.flatMap(([email, person_id]) =>
    spellingsOf(email)
      .slice(1)
      .map((spelling) => ({ email_hash: keyring.hash(emailDigest(spelling)), person_id })),
  );
  if (others.length === 0) return;
  await rows(sql`
    INSERT INTO old_spellings SELECT email_hash, person_id FROM ${given("old_spellings", others)} ON CONFLICT DO NOTHING`);
}

/** The person behind each digest, who is stored if they are new: with their address, if that is among `emails`. */
export async function peopleOf(
  batch: Batch,
  { digests = [], emails = [], areNamed }: { digests?: string[]; emails?: string[]; areNamed?: boolean },
): Promise<Map<string, string>> {
  const { rows, keyring, now } = batch;
  const addresses = new Map<string, object>(digests.map((digest) => [digest, { digest }]));
  for (const email of emails) addresses.set(digestOf(email), { email: mailboxOf(email) });
  const byHash = new Map(
    [...addresses.keys()].flatMap((digest) => keyring.hashes(digest).map((hash) => [hash, digest])),
  );
  const found = await rows<{ email_hash: string; person_id: string }>(sql`
    SELECT email_hash, person_id FROM (SELECT email_hash, person_id FROM people UNION ALL TABLE old_spellings) known
    WHERE email_hash = ANY (${[...byHash.keys()]}::text[])`);
  const people = new Map(found.map((row) => [byHash.get(row.email_hash) ?? "", row.person_id]));
  const added = [...addresses].flatMap(([digest, address]) => {
    if (people.has(digest)) return [];
    const person_id = newId("per");
    people.set(digest, person_id);
    return { person_id, email_hash: keyring.hash(digest), sealed: keyring.seal(person_id, address) };
  });
  await rows(sql`
    INSERT INTO people (person_id, email_hash, sealed, created_at, review_at)
    SELECT person_id, email_hash, sealed, ${now}, ${areNamed ? null : reviewAt(batch)} FROM ${given("people", added)}`);
  await noteSpellings(
    batch,
    emails.map((email) => [email, people.get(digestOf(email))]),
  );
  return people;
}

/** A passkey's person. One that was a record's has a person of its own, whose id follows from it even once it has gone. */
export function holderSql(credentialId: Sql): Sql {
  return sql`coalesce((SELECT k.person_id FROM passkeys k WHERE k.credential_id = ${credentialId}),
    'per_' || left(encode(sha256(convert_to(${credentialId}, 'UTF8')), 'hex'), 24))`;
}

/** The person behind each passkey, who is stored if they are new. Their subjects are those that the passkey had. */
export async function holdersOf(batch: Batch, credentialIds: string[]): Promise<Map<string, string>> {
  const holders = await batch.rows<{ id: string; person_id: string }>(sql`
    WITH holders AS (SELECT id, ${holderSql(sql`id`)} AS person_id FROM unnest(${credentialIds}::text[]) id), added AS (
      INSERT INTO people (person_id, subject_seed, user_handle, created_at, review_at)
      SELECT person_id, id, ${newHandle}, ${batch.now}, ${reviewAt(batch)} FROM holders ON CONFLICT DO NOTHING)
    TABLE holders`);
  return new Map(holders.map(({ id, person_id }) => [id, person_id]));
}

function opened<T>({ keyring }: Batch, rows: Sealed[]): [value: T, id: string][] {
  return rows.map(({ id, sealed }) => [keyring.open<T>(id, sealed), id]);
}

export async function convertPeople(batch: Batch): Promise<void> {
  const { rows, keys, keyring } = batch;
  const stored = await rows<Sealed>(sql`SELECT person_id AS id, sealed FROM people WHERE person_id = ANY (${keys})`);
  const people = opened<string>(batch, stored);
  const resealed = people.map(([email, person_id]) => ({
    person_id,
    sealed: keyring.seal(person_id, { email }),
    email_hash: keyring.hash(emailDigest(email)),
  }));
  await rows(sql`
    UPDATE people p SET sealed = n.sealed, email_hash = n.email_hash, subject_seed = p.person_id
    FROM ${given("people", resealed)} WHERE p.person_id = n.person_id`);
  await noteSpellings(batch, people);
}

export async function convertRecords(batch: Batch): Promise<void> {
  const { rows, keys, keyring, now } = batch;
  const stored = await rows<{ ir: string; sealed: string; email_version: number; set_at: number }>(sql`
    SELECT ir, sealed, email_version, extract(epoch FROM email_set_at)::float8 AS set_at FROM identity_records
    WHERE ir = ANY (${keys}) AND email_hash IS NOT NULL`);
  const records = stored.map(({ ir, sealed, email_version, set_at }) => {
    const { email = "", verification } = keyring.open<Personal>(ir, sealed);
    // To the second, as the API's times are.
    const isTheirs = email_version <= 1 || Date.parse(verification?.["verified-at"] ?? "") >= Math.floor(set_at) * 1000;
    return { ir, email, email_version, owns_verification: Boolean(verification) && isTheirs };
  });
  const people = await peopleOf(batch, { emails: records.map(({ email }) => email), areNamed: true });
  const tenures = records.map(({ email, ...tenure }) => ({ ...tenure, person_id: people.get(digestOf(email)) }));
  await rows(sql`
    INSERT INTO tenures (ir, person_id, email_version, state, owns_verification)
    SELECT ir, person_id, email_version, 'open', owns_verification FROM ${given("tenures", tenures)}`);
  await rows(sql`
    UPDATE identity_records SET recent_changes = json_build_object('addressAt', (extract(epoch FROM email_set_at) * 1000)::bigint)
    WHERE ir = ANY (${keys}) AND email_version > 1 AND email_set_at > ${addSeconds(now, -30 * DAY)}`);
}

export async function convertPasskeys(batch: Batch): Promise<void> {
  const { rows, keys } = batch;
  await holdersOf(batch, keys);
  await rows(sql`
    UPDATE passkeys p SET person_id = ${holderSql(sql`p.credential_id`)}, user_handle = coalesce(p.user_handle, i.user_handle),
      set_up_for = (SELECT t.person_id FROM tenures t WHERE t.ir = p.ir AND p.person_id IS NULL AND i.email_set_at <= p.registered_at)
    FROM identity_records i WHERE p.credential_id = ANY (${keys}) AND i.ir = p.ir`);
  // A device would otherwise overwrite the passkey that was shut out with their next one.
  await rows(sql`
    UPDATE people SET user_handle = ${newHandle}
    WHERE person_id = ANY (ARRAY(SELECT person_id FROM passkeys WHERE credential_id = ANY (${keys}) AND barred_by <> '{}'))`);
}

export async function convertNamings(batch: Batch): Promise<void> {
  const { rows, keys } = batch;
  const namings = opened<string>(batch, await rows(sql`SELECT id, sealed FROM namings WHERE id = ANY (${keys})`));
  const named = namings.map(([whom]) => whom);
  const people = await peopleOf(batch, { emails: named.filter((whom) => whom.includes("@")) });
  const holders = await holdersOf(
    batch,
    named.filter((whom) => !whom.includes("@")),
  );
  const converted = namings.map(([whom, id]) => ({
    id,
    named_id: holders.get(whom) ?? people.get(digestOf(whom)),
    sealed: holders.has(whom) ? null : batch.keyring.seal(id, whom),
  }));
  await rows(sql`
    UPDATE namings m SET named_id = n.named_id, sealed = n.sealed FROM ${given("namings", converted)} WHERE m.id = n.id`);
  // They vouched for a passkey, and have since claimed it.
  await rows(sql`DELETE FROM namings WHERE id = ANY (${keys}) AND named_id = person_id`);
}

export async function convertSessions(batch: Batch): Promise<void> {
  const { rows, keys } = batch;
  const byCode = opened<string>(
    batch,
    await rows(
      sql`SELECT id_hash AS id, sealed FROM account_sessions WHERE id_hash = ANY (${keys}) AND sealed IS NOT NULL`,
    ),
  );
  const people = await peopleOf(batch, { emails: byCode.map(([email]) => email) });
  const personIds = Object.fromEntries(byCode.map(([email, id]) => [id, people.get(digestOf(email))]));
  await rows(sql`
    UPDATE account_sessions s
    SET person_id = coalesce(${JSON.stringify(personIds)}::jsonb ->> id_hash, ${holderSql(sql`s.credential_id`)})
    WHERE id_hash = ANY (${keys})`);
}
