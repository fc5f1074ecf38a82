// The only writer of letters and of asks for them.

import type { Home } from "../directory/homes.ts";
import type { Address } from "../identity/personal.ts";
import { type Context, newId, pluck, type Sql, type SqlContext, sql } from "../platform/index.ts";

/** The home is as the directory had it at printing, or while the letter waits, at the first ask. */
export type SealedLetter = { home: Home; code?: string };

/** `printAt` is when it was printed, or with no run, the earliest that it may be. */
export type Letter = SealedLetter & { id: string; printRunId: string | null; printAt: Date };

/**
 * They asked at their own meter `mpxn`, or else `picked` an address. `link` is the secret of the request that led there.
 * `isRepeat` marks a repeat that just missed a print run. It is neither counted nor shown, or it would say when that was.
 */
export type Said = { moveInDate: string; mpxn?: string; picked?: Address; link?: string; isRepeat?: true };
export type StoredAsk = Said & { id: string; askedAt: Date; usedLetters: string[]; letter: Letter };

export const letterHomeKey = ({ home }: SealedLetter): string => `letter ${home.key}`;

async function select(ctx: SqlContext, where: Sql): Promise<Letter[]> {
  const rows = await ctx.db.rows<Omit<Letter, keyof SealedLetter> & { sealed: string }>(sql`
    SELECT id, sealed, print_run_id AS "printRunId", print_at AS "printAt" FROM letters WHERE ${where}`);
  return rows.map(({ sealed, ...row }) => ({ ...row, ...ctx.keyring.open<SealedLetter>(row.id, sealed) }));
}

function atHomes(ctx: SqlContext, homes: Home[]): Sql {
  return sql`home_hash = ANY (${homes.flatMap((home) => ctx.keyring.hashes(letterHomeKey({ home })))}::text[])`;
}

export function printedFor(ctx: SqlContext, homes: Home[]): Promise<Letter[]> {
  return select(ctx, sql`${atHomes(ctx, homes)} AND print_run_id IS NOT NULL ORDER BY print_at DESC`);
}

export function lettersOfRun(ctx: SqlContext, printRunId: string): Promise<Letter[]> {
  return select(ctx, sql`print_run_id = ${printRunId} ORDER BY id`);
}

/** Until the transaction ends, no run takes this home's waiting letter, and nobody else adds one. */
export async function lockWaitingFor(ctx: SqlContext, home: Home): Promise<Letter | undefined> {
  await ctx.db.rows(sql`SELECT pg_advisory_xact_lock(2, hashtext(${home.key}))::text`);
  return (await select(ctx, sql`${atHomes(ctx, [home])} AND print_run_id IS NULL FOR UPDATE`))[0];
}

/** A letter whose askers have all been erased is not printed. */
const isDue = (ctx: SqlContext): Sql => sql`
  print_run_id IS NULL AND print_at <= ${ctx.clock.now()} AND EXISTS (SELECT FROM letter_asks WHERE letter_id = letters.id)`;

export function lockDue(ctx: SqlContext, most: number): Promise<Letter[]> {
  return select(ctx, sql`${isDue(ctx)} ORDER BY print_at, id LIMIT ${most}::int FOR UPDATE`);
}

/** The letters that a run could take, and since when the oldest has waited. */
export async function countWaiting(ctx: SqlContext): Promise<{ letters: number; since: Date | null }> {
  const [row] = await ctx.db.rows<{ letters: number; since: Date | null }>(sql`
    SELECT count(*)::int AS letters, min(print_at) AS since FROM letters WHERE ${isDue(ctx)}`);
  return row ?? { letters: 0, since: null };
}

export type PrintRun = { printRunId: string; letters: number; printedAt: Date };

export function runsSince(ctx: SqlContext, since: Date): Promise<PrintRun[]> {
  return ctx.db.rows<PrintRun>(sql`
    SELECT print_run_id AS "printRunId", count(*)::int AS letters, print_at AS "printedAt" FROM letters
    WHERE print_run_id IS NOT NULL AND print_at > ${since} GROUP BY print_run_id, print_at ORDER BY print_at DESC`);
}

function sealedColumns({ keyring }: SqlContext, id: string, letter: SealedLetter) {
  return { id, sealed: keyring.seal(id, letter), homeHash: keyring.hash(letterHomeKey(letter)) };
}

export async function addLetter(ctx: Context, home: Home, printAt: Date): Promise<Letter> {
  const id = newId("let");
  await ctx.db.models.letter.create({ data: { ...sealedColumns(ctx, id, { home }), printAt } });
  return { id, home, printAt, printRunId: null };
}

export async function markPrinted(ctx: SqlContext, printRunId: string, letters: Letter[]): Promise<void> {
  const rows = letters.map(({ id, home, code }) => sealedColumns(ctx, id, { home, code }));
  await ctx.db.rows(sql`
    UPDATE letters SET sealed = n.sealed, home_hash = n."homeHash", print_run_id = ${printRunId}, print_at = ${ctx.clock.now()}
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS n (id text, sealed text, "homeHash" text)
    WHERE letters.id = n.id`);
}

/** The newest first. */
export async function storedAsksOf(ctx: Context, personId: string): Promise<StoredAsk[]> {
  const rows = await ctx.db.models.letterAsk.findMany({ where: { personId }, orderBy: { askedAt: "desc" } });
  if (rows.length === 0) return [];
  const letters = await select(ctx, sql`id = ANY (${pluck(rows, "letterId")}::text[])`);
  return rows.flatMap(({ id, sealed, askedAt, usedLetters, letterId }) => {
    const letter = letters.find((each) => each.id === letterId);
    return letter ? { id, askedAt, usedLetters, letter, ...ctx.keyring.open<Said>(id, sealed) } : [];
  });
}

export async function putAsk(ctx: Context, personId: string, ask: StoredAsk): Promise<void> {
  const { id, askedAt, letter, moveInDate, mpxn, picked, link, isRepeat } = ask;
  const sealed = ctx.keyring.seal(id, { moveInDate, mpxn, picked, link, isRepeat } satisfies Said);
  const create = { id, personId, letterId: letter.id, sealed, askedAt };
  await ctx.db.models.letterAsk.upsert({ where: { id }, create, update: { sealed } });
}

/** Whether anyone asked for this letter by its address, rather than by a meter. */
export async function wasPicked(ctx: Context, letterId: string): Promise<boolean> {
  const asks = await ctx.db.models.letterAsk.findMany({ where: { letterId }, orderBy: { askedAt: "asc" }, take: 100 });
  return asks.some(({ id, sealed }) => ctx.keyring.open<Said>(id, sealed).picked);
}

/** False if they have used that letter already, or their ask has gone. */
export async function markUsed(ctx: SqlContext, askId: string, letterId: string): Promise<boolean> {
  const marked = await ctx.db.rows(sql`
    UPDATE letter_asks SET used_letters = array_append(used_letters, ${letterId}::text)
    WHERE id = ${askId} AND NOT ${letterId}::text = ANY (used_letters) RETURNING id`);
  return marked.length > 0;
}

export async function moveAsks(ctx: Context, from: string, into: string): Promise<void> {
  await ctx.db.models.letterAsk.updateMany({ where: { personId: from }, data: { personId: into } });
}
