import { addSeconds, audit, type Context, newSecret } from "../platform/index.ts";
import { realms } from "../sessions/realms.ts";
import { changeSessions, endSessions, liveSession, startSession } from "../sessions/sessions.ts";
import { type Member, noteSignIn, openMember } from "./members.ts";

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

/** Gives its id. */
export async function openSession(ctx: Context, staffId: string): Promise<string> {
  const sessionId = newSecret();
  await startSession(ctx, "staff", sessionId, { staffId });
  await noteSignIn(ctx, staffId);
  await audit(ctx, staffId, "staff.signed-in", staffId);
  return sessionId;
}

export async function isSignedIn(ctx: Context, sessionId: string | undefined): Promise<boolean> {
  return (await liveSession(ctx, "staff", sessionId)) !== null;
}

/** Finds the session behind a page or a form, and starts its idle time again. */
export async function resumeSession(ctx: Context, sessionId: string | undefined): Promise<Session | undefined> {
  const row = await liveSession(ctx, "staff", sessionId);
  if (!row?.staffId) return undefined;
  const { idHash, endsAt, sealed, staffId } = row;
  const idleAt = addSeconds(ctx.clock.now(), realms.staff.idleSeconds);
  await changeSessions(ctx, { idHash }, { expiresAt: idleAt < endsAt ? idleAt : endsAt });
  const staff = await ctx.db.models.staff.findUniqueOrThrow({ where: { staffId } });
  return { idHash, member: openMember(ctx, staff), sealedFlash: sealed };
}

export async function leaveFlash(ctx: Context, { idHash }: Session, flash: Flash): Promise<void> {
  await changeSessions(ctx, { idHash }, { sealed: ctx.keyring.seal(idHash, flash) });
}

export async function hasFlash(ctx: Context, { idHash }: Session): Promise<boolean> {
  return (await ctx.db.models.session.count({ where: { idHash, sealed: { not: null } } })) > 0;
}

export async function takeFlash(ctx: Context, { idHash, sealedFlash }: Session): Promise<Flash> {
  if (!sealedFlash) return {};
  await changeSessions(ctx, { idHash, sealed: sealedFlash }, { sealed: null });
  return ctx.keyring.open<Flash>(idHash, sealedFlash);
}

export async function signOut(ctx: Context, sessionId: string | undefined): Promise<void> {
  const row = await liveSession(ctx, "staff", sessionId);
  if (!row?.staffId) return;
  await endSessions(ctx, { idHash: row.idHash });
  await audit(ctx, row.staffId, "staff.signed-out", row.staffId);
}
