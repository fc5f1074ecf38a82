import { type Actor, audit } from "../platform/audit.ts";
import { addSeconds } from "../platform/clock.ts";
import { type Context, inTransaction, perService } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import type { DataUser } from "../platform/generated/client.ts";
import { newId, newSecret, sha256 } from "../platform/ids.ts";
import { oldestFirst, type Page, type PageRequest, pageOf } from "../platform/paging.ts";

export type { DataUser };
export type Role = "data_user" | "dcc" | "provider";
export type Credentials = { duid: string; secret: string };
type Profile = {
  displayName: string;
  returnUrls: string[];
  contactUrl?: string | null;
  dataTypesSupported?: string[];
  requestsPerMinute?: number | null;
};

/** Well inside the 5 seconds in which a suspension must reach every instance. */
const CACHE_MS = 1000;
const cacheOf = perService(() => new Map<string, { dataUser: DataUser; until: number }>());

export async function findDataUser(ctx: Context, duid: string, { fresh = false } = {}): Promise<DataUser | null> {
  const cached = cacheOf(ctx).get(duid);
  if (cached && !fresh && cached.until > performance.now()) return cached.dataUser;
  if (!/^duid_[0-9a-f]{24}$/.test(duid)) return null;
  const until = performance.now() + CACHE_MS;
  const dataUser = await ctx.db.models.dataUser.findUnique({ where: { duid } });
  if (dataUser) cacheOf(ctx).set(duid, { dataUser, until });
  return dataUser;
}

export async function requireDataUser(ctx: Context, duid: string): Promise<DataUser> {
  const dataUser = await findDataUser(ctx, duid, { fresh: true });
  if (!dataUser) throw new ApiError("NOT001", "No Data User has this DUID. Check it against the one that was issued.");
  return dataUser;
}

/** Read afresh, so that a suspension shows at once. */
export async function statusesOf(ctx: Context, duids: string[]): Promise<Map<string, string>> {
  const rows = await ctx.db.rows<{ duid: string; status: string }>(sql`
    SELECT duid, status FROM data_users WHERE duid = ANY (${duids}::text[])`);
  return new Map(rows.map(({ duid, status }) => [duid, status]));
}

/** Held to the end of the transaction. */
export async function lockDataUser(ctx: Context, duid: string): Promise<void> {
  await ctx.db.rows(sql`SELECT 1 FROM data_users WHERE duid = ${duid} FOR NO KEY UPDATE`);
}

export async function listDataUsers(ctx: Context, page: PageRequest): Promise<Page<DataUser>> {
  const rows = await ctx.db.models.dataUser.findMany(oldestFirst("duid", page));
  return pageOf(rows, page, (row) => ({ position: row.createdAt.getTime(), id: row.duid }));
}

export function createDataUser(
  outer: Context,
  profile: Profile & { role: Role },
  actor: Actor = "operator",
): Promise<Credentials> {
  return inTransaction(outer, async (ctx) => {
    const [duid, secret] = [newId("duid"), newSecret()];
    await ctx.db.models.dataUser.create({
      data: {
        ...profile,
        duid,
        status: "active",
        secretHash: sha256(secret),
        secretVersion: 1,
        createdAt: ctx.clock.now(),
      },
    });
    await audit(ctx, actor, "data-user.created", duid);
    return { duid, secret };
  });
}

function changing<T>(
  outer: Context,
  duid: string,
  actor: Actor,
  action: string,
  change: (ctx: Context, before: DataUser) => Promise<T>,
): Promise<T> {
  return inTransaction(outer, async (ctx) => {
    const before = await requireDataUser(ctx, duid);
    await audit(ctx, actor, action, duid);
    ctx.db.afterCommit(() => cacheOf(ctx).delete(duid));
    return change(ctx, before);
  });
}

export function changeDataUser(
  outer: Context,
  duid: string,
  data: Partial<Profile & { status: string }>,
  actor: Actor = "operator",
): Promise<DataUser> {
  const action = data.status ? `data-user.set-${data.status}` : "data-user.changed";
  return changing(outer, duid, actor, action, (ctx, before) => {
    const suspends = data.status === "suspended" && before.status !== "suspended";
    const suspendedAt = suspends ? ctx.clock.now() : data.status === "active" ? null : undefined;
    return ctx.db.models.dataUser.update({ where: { duid }, data: { ...data, suspendedAt } });
  });
}

export function rotateSecret(
  outer: Context,
  duid: string,
  graceSeconds: number,
  actor: Actor = "operator",
): Promise<Credentials> {
  return changing(outer, duid, actor, "data-user.secret-rotated", async (ctx) => {
    const secret = newSecret();
    await ctx.db.rows(sql`
      UPDATE data_users SET previous_secret_hash = secret_hash, secret_hash = ${sha256(secret)},
        previous_secret_until = ${graceSeconds > 0 ? addSeconds(ctx.clock.now(), graceSeconds) : null}::timestamptz,
        secret_version = secret_version + 1
      WHERE duid = ${duid}`);
    return { duid, secret };
  });
}

export async function companyNames(ctx: Context, duids: string[]): Promise<Map<string, string>> {
  const where = { duid: { in: [...new Set(duids)] } };
  const dataUsers = await ctx.db.models.dataUser.findMany({ where, select: { duid: true, displayName: true } });
  return new Map(dataUsers.map(({ duid, displayName }) => [duid, displayName]));
}
