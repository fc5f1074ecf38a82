// The store of `sessions`. next-auth keeps a session's id in its cookie. That cookie cannot be revoked, but a row can.

import type { Prisma, Session } from "../platform/generated/client.ts";
import { addSeconds, type Context, sha256 } from "../platform/index.ts";
import { type Realm, realms } from "./realms.ts";

type Holder = Partial<Pick<Session, "personId" | "credentialId" | "staffId">>;

/** False if it was already open. */
export async function startSession(ctx: Context, realm: Realm, sessionId: string, holder: Holder): Promise<boolean> {
  const now = ctx.clock.now();
  const [endsAt, expiresAt] = [addSeconds(now, realms[realm].seconds), addSeconds(now, realms[realm].idleSeconds)];
  const data = { ...holder, idHash: sha256(sessionId), realm, endsAt, expiresAt };
  return (await ctx.db.models.session.createMany({ data, skipDuplicates: true })).count > 0;
}

/** Asking does not count as activity. */
export async function liveSession(ctx: Context, realm: Realm, sessionId: string | undefined): Promise<Session | null> {
  if (!sessionId) return null;
  const where = { idHash: sha256(sessionId), realm, expiresAt: { gt: ctx.clock.now() } };
  return ctx.db.models.session.findFirst({ where });
}

export async function changeSessions(
  ctx: Context,
  where: Prisma.SessionWhereInput,
  data: Holder & Partial<Pick<Session, "sealed" | "expiresAt">>,
): Promise<void> {
  await ctx.db.models.session.updateMany({ where, data });
}

export async function endSessions(ctx: Context, where: Prisma.SessionWhereInput): Promise<void> {
  await ctx.db.models.session.deleteMany({ where });
}
