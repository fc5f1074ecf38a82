import { emailDigest, emailHashes } from "../identity/personal.ts";
import type { Email } from "../mail/email.ts";
import { announce } from "../mail/queue.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { addSeconds, DAY } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { newId, randomBuffer } from "../platform/ids.ts";
import type { Language } from "../text/index.ts";

/** The holder of one email address. `email` is in the form by which addresses are compared. */
export type Person = { personId: string; email: string; userHandle: string; language: Language | null };

type Row = Omit<Person, "email">;

const columns = sql`person_id AS "personId", user_handle AS "userHandle", language`;

export function personHashes(ctx: SqlContext, email: string): string[] {
  return ctx.keyring.hashes(emailDigest(mailboxOf(email)));
}

function byEmail(ctx: SqlContext, email: string): Sql {
  return sql`SELECT ${columns} FROM people WHERE email_hash = ANY (${personHashes(ctx, email)}::text[])`;
}

export async function findPerson(ctx: SqlContext, email: string): Promise<Person | undefined> {
  const [row] = await ctx.db.rows<Row>(byEmail(ctx, email));
  return row && { ...row, email: mailboxOf(email) };
}

export async function personById(ctx: SqlContext, personId: string): Promise<Person | undefined> {
  const [row] = await ctx.db.rows<Row & { sealed: string }>(
    sql`SELECT ${columns}, sealed FROM people WHERE person_id = ${personId}`,
  );
  if (!row) return undefined;
  const { sealed, ...person } = row;
  return { ...person, email: ctx.keyring.open<string>(personId, sealed) };
}

/** Finds or stores the person. A `language` is kept for the mail that no request gives one. */
export async function ensurePerson(ctx: SqlContext, given: string, language?: Language | null): Promise<Person> {
  const email = mailboxOf(given);
  const found = await (ctx.keyring.keys.length === 1 ? store(ctx, email, language) : storeInTurn(ctx, email, language));
  // Nothing comes back if another request stored them at the same moment.
  if (!found) return ensurePerson(ctx, email, language);
  if (!language || language === found.language) return { ...found, email };
  await ctx.db.rows(sql`UPDATE people SET language = ${language} WHERE person_id = ${found.personId}`);
  return { ...found, email, language };
}

async function store(ctx: SqlContext, email: string, language: Language | null = null): Promise<Row | undefined> {
  const [personId, now] = [newId("per"), ctx.clock.now()];
  // Someone whom no record names is stored already marked for the sweep.
  const [row] = await ctx.db.rows<Row>(sql`
    WITH found AS (${byEmail(ctx, email)}), added AS (
      INSERT INTO people (person_id, email_hash, sealed, user_handle, language, created_at, review_at)
      SELECT ${personId}, ${ctx.keyring.hash(emailDigest(email))}, ${ctx.keyring.seal(personId, email)},
        ${randomBuffer(32).toString("base64url")}, ${language}, ${now}::timestamptz,
        CASE WHEN NOT EXISTS (SELECT FROM identity_records WHERE email_hash = ANY (${emailHashes(ctx, email)}::text[]))
          THEN ${addSeconds(now, DAY)}::timestamptz END
      WHERE NOT EXISTS (SELECT FROM found) ON CONFLICT DO NOTHING RETURNING ${columns})
    SELECT * FROM found UNION ALL SELECT * FROM added`);
  return row;
}

/** During a key rotation two instances hash one address differently, so the unique index cannot keep them apart. */
function storeInTurn(outer: SqlContext, email: string, language?: Language | null): Promise<Row | undefined> {
  return outer.db.sqlTransaction(async (db) => {
    await db.rows(sql`SELECT pg_advisory_xact_lock(1, hashtext(${emailDigest(email)}))::text`);
    return store({ ...outer, db }, email, language);
  });
}

export async function languageOf(ctx: SqlContext, email: string): Promise<Language> {
  return (await findPerson(ctx, email))?.language ?? "en";
}

/** Announces a change in the person's own language. `ir` is a record whose erasure may take the mail with it. */
export async function tell(
  ctx: SqlContext,
  email: string,
  write: (language: Language) => Email,
  ir?: string,
  duid?: string,
): Promise<void> {
  await announce(ctx, email, write(await languageOf(ctx, email)), ir, duid);
}
