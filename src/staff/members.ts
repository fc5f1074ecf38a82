import { requireDataUser } from "../data-users/accounts.ts";
import { announce } from "../mail/queue.ts";
import { type Actor, audit } from "../platform/audit.ts";
import { addSeconds, DAY } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import type { Staff as StaffRow } from "../platform/generated/client.ts";
import { newId, newSecret, randomBuffer, sha256 } from "../platform/ids.ts";
import { oldestFirst, type Page, type PageRequest, pageOf } from "../platform/paging.ts";
import { endSessions } from "../sessions/sessions.ts";
import { invitationEmail } from "./emails.ts";
import type { StaffRole } from "./roles.ts";

/** What a member of staff's address is hashed as, so that it matches no customer's hash. */
export function staffAddress(email: string): string {
  return `staff ${email}`;
}

export type Member = Omit<StaffRow, "role" | "sealed" | "emailHash" | "invitationHash"> & {
  role: StaffRole;
  email: string;
};
export type Invitee = { email: string; role: StaffRole; duid?: string };

const INVITATION_SECONDS = 3 * DAY;

export function openMember(ctx: Context, { sealed, emailHash, invitationHash, role, ...row }: StaffRow): Member {
  return { ...row, role: role as StaffRole, email: ctx.keyring.open<string>(row.staffId, sealed) };
}

/** Inviting, joining, signing in and removing take turns, so that nobody gets in as they are being removed. */
export function changingStaff<T>(outer: Context, work: (ctx: Context) => Promise<T>): Promise<T> {
  return inTransaction(outer, async (ctx) => {
    await ctx.db.rows(sql`SELECT pg_advisory_xact_lock(hashtextextended('staff', 0))::text`);
    return work(ctx);
  });
}

/** The member who has this address already, if any. Inviting them again cannot change what they may do. */
export async function alreadyInvited(ctx: Context, { email, role, duid }: Invitee): Promise<Member | undefined> {
  const known = await ctx.db.models.staff.findFirst({
    where: { emailHash: { in: ctx.keyring.hashes(staffAddress(email)) }, removedAt: null },
  });
  if (!known) return undefined;
  if (known.role === role && known.duid === (duid ?? null)) return openMember(ctx, known);
  const message = `This address is already ${known.staffId}, with another role or company. Remove them first.`;
  throw new ApiError("CON001", message, { field: "email" });
}

/** Inviting a member again replaces their invitation, which is also how they move to another device. */
export function inviteStaff(outer: Context, actor: Actor, invitee: Invitee): Promise<string> {
  const { email, role, duid } = invitee;
  return changingStaff(outer, async (ctx) => {
    // They may have been removed while this waited its turn.
    if (actor.startsWith("staff_")) await requireMember(ctx, actor);
    const company = duid && (await requireDataUser(ctx, duid));
    const known = await alreadyInvited(ctx, invitee);
    const [staffId, secret, now] = [known?.staffId ?? newId("staff"), newSecret(), ctx.clock.now()];
    const invitation = {
      invitationHash: sha256(secret),
      invitationExpiresAt: addSeconds(now, INVITATION_SECONDS),
      invitedBy: actor,
    };
    await ctx.db.models.staff.upsert({
      where: { staffId },
      update: invitation,
      create: {
        ...invitation,
        staffId,
        role,
        duid,
        sealed: ctx.keyring.seal(staffId, email),
        emailHash: ctx.keyring.hash(staffAddress(email)),
        userHandle: randomBuffer(32).toString("base64url"),
        createdAt: now,
      },
    });
    await audit(ctx, actor, "staff.invited", staffId);
    const as = company ? `for ${company.displayName}` : role === "operator" ? "as an operator" : "as support";
    const url = `${ctx.settings.publicOrigin}/console/join?invitation=${secret}`;
    await announce(ctx, email, invitationEmail(ctx.settings.operatorName, as, url, Boolean(known?.joinedAt)));
    return staffId;
  });
}

export async function listStaff(ctx: Context, page: PageRequest): Promise<Page<Member>> {
  const query = oldestFirst("staffId", page);
  const rows = await ctx.db.models.staff.findMany({ ...query, where: { ...query.where, removedAt: null } });
  const members = rows.map((row) => openMember(ctx, row));
  return pageOf(members, page, (member) => ({ position: member.createdAt.getTime(), id: member.staffId }));
}

export async function requireMember(ctx: Context, staffId: string): Promise<Member> {
  const row = await ctx.db.models.staff.findFirst({ where: { staffId, removedAt: null } });
  if (row) return openMember(ctx, row);
  throw new ApiError("NOT001", "No member of staff has this staff-id. They may have been removed already.");
}

/** Those whom this member invited, and whose invitations still work. */
export async function inviteesOf(ctx: Context, staffId: string): Promise<Member[]> {
  const where = { invitedBy: staffId, staffId: { not: staffId }, invitationExpiresAt: { gt: ctx.clock.now() } };
  return (await ctx.db.models.staff.findMany({ where, orderBy: { createdAt: "asc" } })).map((row) =>
    openMember(ctx, row),
  );
}

const noInvitation = { invitationHash: null, invitationExpiresAt: null };

/** Ends every way in that a member has, or has given to anyone else. The caller is `changingStaff`. */
export async function shutOut(ctx: Context, actor: Actor, staffId: string): Promise<void> {
  const invitees = (await inviteesOf(ctx, staffId)).map((invitee) => invitee.staffId);
  await ctx.db.models.staff.updateMany({ where: { staffId: { in: invitees } }, data: noInvitation });
  for (const invitee of invitees) await audit(ctx, actor, "staff.invitation-cancelled", invitee);
  await ctx.db.models.staff.update({ where: { staffId }, data: { ...noInvitation, passkeys: { deleteMany: {} } } });
  await endSessions(ctx, { staffId });
}

export function removeStaff(outer: Context, actor: Actor, staffId: string): Promise<void> {
  return changingStaff(outer, async (ctx) => {
    await requireMember(ctx, staffId);
    await shutOut(ctx, actor, staffId);
    await ctx.db.models.staff.update({ where: { staffId }, data: { removedAt: ctx.clock.now() } });
    await audit(ctx, actor, "staff.removed", staffId);
  });
}

export async function noteSignIn(ctx: Context, staffId: string, joining?: { joinedAt: Date }): Promise<void> {
  await ctx.db.models.staff.update({ where: { staffId }, data: { ...joining, signedInAt: ctx.clock.now() } });
}
