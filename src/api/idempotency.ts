import type { Begin } from "../operations/jobs.ts";
import { isDatabaseAway } from "../platform/database-errors.ts";
import { ApiError, addSeconds, type Context, DAY, inTransaction, MINUTE, sha256, sql } from "../platform/index.ts";
import type { KeptReply } from "../reidentification/storing.ts";
import type { Reply } from "./replies.ts";
import type { Asked } from "./route.ts";

export const IDEMPOTENCY_SECONDS = DAY;

const field = "Idempotency-Key";

/** A claim with no reply after this long was left by a crash. */
const ABANDONED_SECONDS = 10 * MINUTE;

/** `fingerprint` stands for the request that the key came with. */
export type Key = { id: string; fingerprint: string };
type Stored = { fingerprint: string; result: Reply };

export type Keep = (reply: Reply) => KeptReply;
type Work = (ctx: Context, keep?: Keep, begin?: Begin) => Promise<Reply>;

export function idempotencyKey(request: Asked, caller: string, path: string, body: unknown): Key | undefined {
  const header = request.headers.get(field);
  if (header === null) return undefined;
  const key = header.replace(/^"(.*)"$/, "$1");
  if (key.length >= 1 && key.length <= 255)
    return { id: sha256(`${caller} ${key}`), fingerprint: fingerprintOf(path, body) };
  throw new ApiError("VAL001", `${field} must have 1 to 255 characters. A UUID is a good choice.`, { field });
}

/** A retry may write the same JSON with other spacing, or its keys in another order. */
function fingerprintOf(path: string, body: unknown): string {
  const inOrder = (_key: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return sha256(JSON.stringify([path, body], inOrder));
}

function seal(ctx: Context, { id, fingerprint }: Key, result: Reply): string {
  return ctx.keyring.seal(id, { fingerprint, result } satisfies Stored);
}

function stillRunning(): ApiError {
  return new ApiError("CON001", `The first request with this ${field} is still running. Try again shortly.`, { field });
}

function replay(ctx: Context, key: Key, sealed: string | null | undefined): Reply {
  if (!sealed) throw stillRunning();
  const { fingerprint, result } = ctx.keyring.open<Stored>(key.id, sealed);
  if (fingerprint === key.fingerprint)
    return { ...result, headers: { ...result.headers, "Idempotent-Replayed": "true" } };
  throw new ApiError(
    "VAL004",
    `This ${field} was used for another request in the last 24 hours. Use a new key for each request.`,
    { field },
  );
}

/** Takes the key and gives undefined, or gives the first reply again. It waits for a transaction that holds the key. */
async function claim(ctx: Context, key: Key): Promise<Reply | undefined> {
  const now = ctx.clock.now();
  const claimed = await ctx.db.rows(sql`
    INSERT INTO idempotent_replies AS i (id, created_at) VALUES (${key.id}, ${now})
    ON CONFLICT (id) DO UPDATE SET created_at = excluded.created_at, sealed = NULL
    WHERE i.created_at <= ${addSeconds(now, -IDEMPOTENCY_SECONDS)}
      OR (i.sealed IS NULL AND i.created_at <= ${addSeconds(now, -ABANDONED_SECONDS)})
    RETURNING id`);
  if (claimed.length > 0) return undefined;
  return replay(ctx, key, (await ctx.db.models.idempotentReply.findUnique({ where: { id: key.id } }))?.sealed);
}

async function store(ctx: Context, key: Key, reply: Reply): Promise<Reply> {
  await ctx.db.rows(sql`UPDATE idempotent_replies SET sealed = ${seal(ctx, key, reply)} WHERE id = ${key.id}`);
  return reply;
}

/** The work and its reply commit together. A failure rolls the key back too, so the request can be put right. */
function inOneTransaction(outer: Context, key: Key, work: Work): Promise<Reply> {
  return inTransaction(outer, async (ctx) => (await claim(ctx, key)) ?? store(ctx, key, await work(ctx)));
}

/**
 * For work that writes with one statement, which stores the reply too and so needs no transaction. Of two that race, the
 * second waits on the primary key and fails whole. The key is only looked up after a failure, whatever its kind: a
 * repeat must get the first reply even if the record has ended since, or the first used up the mail budget.
 */
async function inOneStatement(ctx: Context, key: Key, work: Work): Promise<Reply> {
  const { id } = key;
  const now = ctx.clock.now();
  const keep: Keep = (reply) => ({
    isFree: sql`NOT EXISTS (SELECT FROM idempotent_replies WHERE id = ${id})`,
    write: (when) => sql`
      INSERT INTO idempotent_replies (id, sealed, created_at)
      SELECT ${id}, ${seal(ctx, key, reply)}, ${now}::timestamptz WHERE ${when}`,
    refusal: stillRunning,
  });
  try {
    return await work(ctx, keep);
  } catch (error) {
    if (isDatabaseAway(error)) throw error;
    const first = await ctx.db.models.idempotentReply.findUnique({ where: { id } });
    if (!first) throw error;
    if (first.createdAt > addSeconds(now, -IDEMPOTENCY_SECONDS)) return replay(ctx, key, first.sealed);
    // Over a day old, and not yet swept.
    await ctx.db.models.idempotentReply.deleteMany({ where: { id, createdAt: first.createdAt } });
    return inOneStatement(ctx, key, work);
  }
}

/** For work that commits in many transactions, and is safe to run again after a failure. A repeat meanwhile is 409. */
async function inManyTransactions(ctx: Context, key: Key, work: Work): Promise<Reply> {
  const first = await claim(ctx, key);
  if (first) return first;
  const reply = await work(ctx).catch(async (error: unknown) => {
    await ctx.db.models.idempotentReply.deleteMany({ where: { id: key.id, sealed: null } });
    throw error;
  });
  return store(ctx, key, reply);
}

/**
 * For a void or an erasure. The job's id is kept under a key of its own, in the transaction that stores the job, so a
 * repeat takes up the same job whether the first is running, has crashed, or has been finished by a chore.
 */
async function asJob(ctx: Context, key: Key, work: Work): Promise<Reply> {
  const first = await ctx.db.models.idempotentReply.findUnique({ where: { id: key.id } });
  if (first && first.createdAt > addSeconds(ctx.clock.now(), -IDEMPOTENCY_SECONDS))
    return replay(ctx, key, first.sealed);
  const begin: Begin = async (storeJob) => {
    const asReply: Work = async (inner) => ({ status: 202, headers: {}, body: await storeJob(inner) });
    return (await inOneTransaction(ctx, { ...key, id: sha256(`job ${key.id}`) }, asReply)).body ?? "";
  };
  const reply = await work(ctx, undefined, begin);
  return inOneTransaction(ctx, key, async () => reply);
}

/** The ways to do a request's work once for its key, by how that work commits. */
export const once = {
  "one-transaction": inOneTransaction,
  "one-statement": inOneStatement,
  "many-transactions": inManyTransactions,
  job: asJob,
};
