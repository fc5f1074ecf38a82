import { addSeconds } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { sha256 } from "../platform/ids.ts";
import { IDEMPOTENCY_SECONDS } from "../reidentification/tables.ts";

const field = "Idempotency-Key";

export function idempotencyKey(request: Request): string | undefined {
  const header = request.headers.get(field);
  if (header === null) return undefined;
  const key = header.replace(/^"(.*)"$/, "$1");
  if (key.length >= 1 && key.length <= 255) return key;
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

type Asked = { caller: string; key: string; path: string; body: unknown };

/**
 * Runs `work` and stores its result in one transaction. A repeat waits on the first one's row, then reads its result.
 * A failure rolls the key back with everything else, so the caller can put the request right and use it again.
 */
export function once<T>(
  outer: Context,
  asked: Asked,
  work: (ctx: Context) => Promise<T>,
): Promise<T & { replayed?: true }> {
  const id = sha256(`${asked.caller} ${asked.key}`);
  const fingerprint = fingerprintOf(asked.path, asked.body);
  return inTransaction(outer, async (ctx) => {
    const now = ctx.clock.now();
    const claimed = await ctx.db.rows(sql`
      INSERT INTO idempotent_replies AS i (id, created_at) VALUES (${id}, ${now})
      ON CONFLICT (id) DO UPDATE SET created_at = excluded.created_at WHERE i.created_at <= ${addSeconds(now, -IDEMPOTENCY_SECONDS)}
      RETURNING id`);
    if (claimed.length > 0) {
      const result = await work(ctx);
      await ctx.db.rows(
        sql`UPDATE idempotent_replies SET sealed = ${ctx.keyring.seal(id, { fingerprint, result })} WHERE id = ${id}`,
      );
      return result as T & { replayed?: true };
    }
    const { sealed } = await ctx.db.models.idempotentReply.findUniqueOrThrow({ where: { id } });
    const first = ctx.keyring.open<{ fingerprint: string; result: T }>(id, sealed ?? "");
    if (first.fingerprint === fingerprint) return { ...first.result, replayed: true };
    throw new ApiError(
      "VAL004",
      `This ${field} was used for another request in the last 24 hours. Use a new key for each request.`,
      { field },
    );
  });
}
