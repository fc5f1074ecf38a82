// The only writer of people, and the only place where an address is turned into a person.

import { emailDigest, emailHashes } from "../identity/personal.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { addSeconds } from "../platform/clock.ts";
import type { Context, SqlContext } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { newId, newSecret, newUserHandle } from "../platform/ids.ts";
import { pluck } from "../platform/lists.ts";
import type { Language } from "../text/index.ts";

/** `email` is in the form by which addresses are compared. It is null if they have none, or we keep only its digest. */
export type Person = {
  personId: string;
  email: string | null;
  hasAddress: boolean;
  hasProved: boolean;
  language: Language | null;
};

export type SealedAddress = { email: string; digest?: undefined } | { email?: undefined; digest: string };

export function digestOf({ email, digest }: SealedAddress): string {
  return digest ?? emailDigest(email);
}

type Row = Pick<Person, "personId" | "hasProved" | "language"> & { sealed: string | null; emailHash: string | null };

const columns = sql`
  person_id AS "personId", sealed, email_hash AS "emailHash", subject_seed IS NOT NULL AS "hasProved", language`;

function open(ctx: SqlContext, { personId, sealed, hasProved, language }: Row): Person {
  const email = (sealed && ctx.keyring.open<SealedAddress>(personId, sealed).email) ?? null;
  return { personId, email, hasAddress: sealed !== null, hasProved, language };
}

function addressColumns(ctx: SqlContext, personId: string, address: SealedAddress): Pick<Row, "sealed" | "emailHash"> {
  return { sealed: ctx.keyring.seal(personId, address), emailHash: ctx.keyring.hash(digestOf(address)) };
}

async function select(ctx: SqlContext, where: Sql): Promise<Person[]> {
  return (await ctx.db.rows<Row>(sql`SELECT ${columns} FROM people WHERE ${where}`)).map((row) => open(ctx, row));
}

export async function peopleById(ctx: SqlContext, personIds: string[]): Promise<Map<string, Person>> {
  const found = await select(ctx, sql`person_id = ANY (${personIds}::text[])`);
  return new Map(found.map((person) => [person.personId, person]));
}

export async function personById(ctx: SqlContext, personId: string): Promise<Person | undefined> {
  return (await peopleById(ctx, [personId])).get(personId);
}

export async function findPerson(ctx: SqlContext, email: string): Promise<Person | undefined> {
  return (await select(ctx, sql`email_hash = ANY (${emailHashes(ctx, email)}::text[])`))[0];
}

/** An SQL condition, for a statement that must take as long whether or not we know the address. */
export function isKnownSql(ctx: SqlContext, email: string): Sql {
  return sql`EXISTS (SELECT FROM people WHERE email_hash = ANY (${emailHashes(ctx, email)}::text[]))`;
}

export async function hasConfirmedWith(ctx: SqlContext, personId: string, duid: string): Promise<boolean> {
  return (await select(ctx, sql`person_id = ${personId} AND subjects -> ${duid}::text IS NOT NULL`)).length > 0;
}

/** Nothing new can become theirs until the transaction ends. Take the locks of their meters first. */
export async function lockPerson(ctx: SqlContext, personId: string): Promise<Person | undefined> {
  return (await select(ctx, sql`person_id = ${personId} FOR UPDATE`))[0];
}

/** During a key rotation two instances hash one address differently, so the unique index cannot keep them apart. */
async function lockMailboxes(ctx: SqlContext, mailboxes: string[]): Promise<void> {
  if (ctx.keyring.keys.length > 1)
    await ctx.db.rows(sql`
      SELECT pg_advisory_xact_lock(1, hashtext(digest))::text FROM unnest(${mailboxes.map(emailDigest)}::text[]) AS digest`);
}

/** The person at each mailbox, stored if they are new. None of them can be deleted until the transaction ends. */
export async function peopleAt(ctx: SqlContext, emails: string[]): Promise<Map<string, string>> {
  const people = new Map<string, string>();
  let wanted = [...new Set(emails.map(mailboxOf))].sort();
  await lockMailboxes(ctx, wanted);
  // Again only for someone whom another request stored at the same moment.
  for (; wanted.length > 0; wanted = wanted.filter((email) => !people.has(email))) {
    const byHash = new Map(wanted.flatMap((email) => emailHashes(ctx, email).map((hash) => [hash, email] as const)));
    const found = await ctx.db.rows<Row>(sql`
      SELECT ${columns} FROM people WHERE email_hash = ANY (${[...byHash.keys()]}::text[]) FOR KEY SHARE`);
    for (const row of found) {
      const email = byHash.get(row.emailHash ?? "") ?? "";
      people.set(email, row.personId);
      if (!open(ctx, row).email) await setAddress(ctx, row.personId, { email });
    }
    const added = wanted.flatMap((email) => (people.has(email) ? [] : { personId: newId("per"), address: { email } }));
    const stored = await insert(ctx, added);
    for (const { personId, address } of added) if (stored.has(personId)) people.set(address.email, personId);
  }
  return people;
}

export async function personAt(ctx: SqlContext, email: string): Promise<string> {
  return (await peopleAt(ctx, [email])).get(mailboxOf(email)) as string;
}

/** `personAt`, by the same steps whether or not we knew the address. The sweep looks at someone new at `reviewAt`. */
export async function personAtAnyAddress(ctx: SqlContext, typed: string, reviewAt: Date): Promise<string> {
  const [personId, email] = [newId("per"), mailboxOf(typed)];
  const { sealed, emailHash } = addressColumns(ctx, personId, { email });
  await lockMailboxes(ctx, [email]);
  await ctx.db.rows(sql`
    INSERT INTO people (person_id, email_hash, sealed, created_at, review_at)
    SELECT ${personId}, ${emailHash}, ${sealed}, ${ctx.clock.now()}::timestamptz, ${reviewAt}::timestamptz
    WHERE NOT ${isKnownSql(ctx, email)} ON CONFLICT DO NOTHING`);
  return personAt(ctx, email);
}

async function insert(ctx: SqlContext, people: { personId: string; address?: SealedAddress }[]): Promise<Set<string>> {
  if (people.length === 0) return new Set();
  const rows = people.map(({ personId, address }) => ({
    personId,
    ...(address && addressColumns(ctx, personId, address)),
  }));
  const stored = await ctx.db.rows<{ personId: string }>(sql`
    INSERT INTO people (person_id, email_hash, sealed, created_at)
    SELECT "personId", "emailHash", sealed, ${ctx.clock.now()}::timestamptz
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS n ("personId" text, "emailHash" text, sealed text)
    ON CONFLICT DO NOTHING RETURNING person_id AS "personId"`);
  return new Set(pluck(stored, "personId"));
}

/** A person with no address, as yet. */
export async function addPerson(ctx: SqlContext): Promise<string> {
  const personId = newId("per");
  await insert(ctx, [{ personId }]);
  return personId;
}

export async function setAddress(ctx: SqlContext, personId: string, address: SealedAddress): Promise<void> {
  const { sealed, emailHash } = addressColumns(ctx, personId, address);
  await ctx.db.rows(sql`UPDATE people SET sealed = ${sealed}, email_hash = ${emailHash} WHERE person_id = ${personId}`);
}

/** Gives the id of whoever had the mailbox, who must be merged into this person in the same transaction. */
export async function takeAddress(ctx: SqlContext, personId: string, email: string): Promise<string | undefined> {
  await lockMailboxes(ctx, [email]);
  // Until then their id stands in for the hash, which must be unique.
  const [holder] = await ctx.db.rows<{ personId: string }>(sql`
    UPDATE people SET email_hash = person_id
    WHERE email_hash = ANY (${emailHashes(ctx, email)}::text[]) AND person_id <> ${personId}
    RETURNING person_id AS "personId"`);
  await setAddress(ctx, personId, { email });
  return holder?.personId;
}

/** `seed` makes their subject for the Data User that the proof was for. */
export type Prover = Person & { userHandle: string; seed: string };

/** Notes a proof. A `language` is kept for the mail that no request gives one. With `duid`, it is to see their subject. */
export async function noteProof(
  ctx: SqlContext,
  personId: string,
  { language = null, duid = null }: { language?: Language | null; duid?: string | null } = {},
): Promise<Prover> {
  const fresh = newSecret();
  const seed = sql`coalesce(subjects -> ${duid}::text ->> 'seed', subject_seed, ${fresh})`;
  const [row] = await ctx.db.rows<Row & Pick<Prover, "userHandle" | "seed">>(sql`
    UPDATE people SET subject_seed = coalesce(subject_seed, ${fresh}), user_handle = coalesce(user_handle, ${newUserHandle()}),
      language = coalesce(${language}, language),
      subjects = CASE WHEN ${duid}::text IS NULL THEN subjects ELSE subjects || jsonb_build_object(
        ${duid}::text, jsonb_build_object('seed', ${seed}, 'at', ${ctx.clock.now().getTime()}::float8)) END
    WHERE person_id = ${personId} RETURNING ${columns}, user_handle AS "userHandle", ${seed} AS seed`);
  if (!row) throw new Error("A proof was given by someone who is not stored");
  return { ...open(ctx, row), userHandle: row.userHandle, seed: row.seed };
}

/** Their next passkey will then stand beside their earlier ones on a device, and overwrite none. */
export async function renewUserHandle(ctx: SqlContext, personId: string): Promise<void> {
  await ctx.db.rows(sql`UPDATE people SET user_handle = ${newUserHandle()} WHERE person_id = ${personId}`);
}

/** Has the sweep ask whether anything still needs these people, in so many seconds. With null, it need not. */
export async function reviewPeople(ctx: Context, personIds: string[], seconds: number | null): Promise<void> {
  const reviewAt = seconds === null ? null : addSeconds(ctx.clock.now(), seconds);
  await ctx.db.models.person.updateMany({ where: { personId: { in: personIds } }, data: { reviewAt } });
}

type Subjects = Record<string, { seed: string; at: number }>;

/** Each Data User keeps the subject that it saw last, of either. */
export async function mergeSubjects(ctx: Context, from: string, into: string): Promise<void> {
  const rows = await ctx.db.models.person.findMany({ where: { personId: { in: [from, into] } } });
  const [gone, kept] = [from, into].map((id) => rows.find(({ personId }) => personId === id));
  const seen = rows.flatMap(({ subjects }) => Object.entries(subjects as Subjects));
  await ctx.db.models.person.update({
    where: { personId: into },
    data: {
      subjects: Object.fromEntries(seen.sort(([, a], [, b]) => a.at - b.at)),
      subjectSeed: kept?.subjectSeed ?? gone?.subjectSeed,
      userHandle: kept?.userHandle ?? newUserHandle(),
      language: kept?.language ?? gone?.language,
    },
  });
}

/** Their tenures, passkeys, sessions and part in any household go with them. Hold the locks of those meters. */
export async function deletePerson(ctx: Context, personId: string): Promise<void> {
  await ctx.db.models.person.deleteMany({ where: { personId } });
}
