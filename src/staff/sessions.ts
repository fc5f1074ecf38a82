import { audit } from "../platform/audit.ts";
import { addSeconds, HOUR, MINUTE } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { newSecret, sha256 } from "../platform/ids.ts";
import { type Member, openMember } from "./members.ts";

const SESSION_SECONDS = 8 * HOUR;
const IDLE_SECONDS = 30 * MINUTE;

/** What a form leaves for the next page. It stays out of the URL, since it may hold an address or a new secret. */
export type Flash = {
  done?: string;
  problem?: string;
  /** The field that the problem is about. */
  field?: string;
  typed?: Record<string, string | undefined>;
  /** What was typed goes back into its fields, rather than on to a preview. */
  isEditing?: boolean;
  /** Shown this once, as label and value. */
  secrets?: [string, string][];
};

export type Session = { idHash: string; member: Member; sealedFlash: string | null };

/** Gives the id that next-auth keeps in its cookie. That cookie cannot be revoked, but this row can. */
export async function openSession(ctx: Context, staffId: string): Promise<string> {
  const [sessionId, now] = [newSecret(), ctx.clock.now()];
  const session = {
    idHash: sha256(sessionId),
    endsAt: addSeconds(now, SESSION_SECONDS),
    expiresAt: addSeconds(now, IDLE_SECONDS),
  };
  await ctx.db.models.staff.update({ where: { staffId }, data: { signedInAt: now, sessions: { create: session } } });
  await audit(ctx, staffId, "staff.signed-in", staffId);
  return sessionId;
}

function liveSession(ctx: Context, sessionId: string | undefined) {
  return ctx.db.models.staffSession.findFirst({
    where: { idHash: sha256(sessionId ?? ""), expiresAt: { gt: ctx.clock.now() } },
    include: { staff: true },
  });
}

/** Asking does not count as activity. */
export async function isSignedIn(ctx: Context, sessionId: string | undefined): Promise<boolean> {
  return (await liveSession(ctx, sessionId)) !== null;
}

/** Finds the session behind a page or a form, and starts its idle time again. */
export async function resumeSession(ctx: Context, sessionId: string | undefined): Promise<Session | undefined> {
  const row = await liveSession(ctx, sessionId);
  if (!row) return undefined;
  const { idHash, endsAt, sealed, staff } = row;
  const idleAt = addSeconds(ctx.clock.now(), IDLE_SECONDS);
  const expiresAt = idleAt < endsAt ? idleAt : endsAt;
  await ctx.db.models.staffSession.updateMany({ where: { idHash }, data: { expiresAt } });
  return { idHash, member: openMember(ctx, staff), sealedFlash: sealed };
}

export async function leaveFlash(ctx: Context, { idHash }: Session, flash: Flash): Promise<void> {
  await ctx.db.models.staffSession.updateMany({ where: { idHash }, data: { sealed: ctx.keyring.seal(idHash, flash) } });
}

export async function hasFlash(ctx: Context, { idHash }: Session): Promise<boolean> {
  return (await ctx.db.models.staffSession.count({ where: { idHash, sealed: { not: null } } })) > 0;
}

export async function takeFlash(ctx: Context, { idHash, sealedFlash }: Session): Promise<Flash> {
  if (!sealedFlash) return {};
  await ctx.db.models.staffSession.updateMany({ where: { idHash, sealed: sealedFlash }, data: { sealed: null } });
  return ctx.keyring.open<Flash>(idHash, sealedFlash);
}

export async function signOut(ctx: Context, sessionId: string | undefined): Promise<void> {
  const row = await liveSession(ctx, sessionId);
  if (!row) return;
  await ctx.db.models.staffSession.deleteMany({ where: { idHash: row.idHash } });
  await audit(ctx, row.staffId, "staff.signed-out", row.staffId);
}
