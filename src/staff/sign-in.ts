import {
  type CreationOptions,
  creationOptions,
  type RequestOptions,
  readAssertion,
  requestOptions,
  verifyAssertionOf,
  verifyCreation,
} from "../passkeys/webauthn.ts";
import { audit, type Context } from "../platform/index.ts";
import { linkHashOf } from "../platform/links.ts";
import { takeChallenge, withChallenge } from "../sessions/ceremonies.ts";
import { changingStaff, type Member, noteSignIn, openMember, shutOut } from "./members.ts";
import { openSession } from "./sessions.ts";

/** Whom an invitation is for. Looking changes nothing, because mail scanners look too. */
export async function findInvited(ctx: Context, invitation: string): Promise<Member | undefined> {
  const row = await ctx.db.models.staff.findFirst({
    where: { invitationHash: linkHashOf(invitation), invitationExpiresAt: { gt: ctx.clock.now() } },
  });
  return row ? openMember(ctx, row) : undefined;
}

export async function beginJoining(ctx: Context, invitation: string): Promise<CreationOptions | undefined> {
  const member = await findInvited(ctx, invitation);
  if (!member) return undefined;
  const { staffId, userHandle: handle, email } = member;
  // No passkey is excluded, since the new one replaces them all, and may be made on a device that has one.
  const options = await creationOptions(ctx, { handle, name: `Console: ${email}` }, []);
  return withChallenge(ctx, `join ${staffId}`, options);
}

/** Gives a session id. Only a stored passkey uses the invitation up, and it is then their only way in. */
export async function join(outer: Context, invitation: string, answer: unknown): Promise<string | undefined> {
  // Anyone can post here, so only someone whom we know waits for the lock that all staff share.
  if (!(await findInvited(outer, invitation))) return undefined;
  return changingStaff(outer, async (ctx) => {
    const member = await findInvited(ctx, invitation);
    if (!member) return undefined;
    const { staffId } = member;
    const credential = await takeChallenge(ctx, `join ${staffId}`, answer, (challenge) =>
      verifyCreation(ctx, answer, challenge),
    );
    if (!credential) return undefined;
    const { webauthnId, publicKey, counter, transports } = credential;
    const now = ctx.clock.now();
    if ((await ctx.db.models.staffPasskey.count({ where: { webauthnId } })) > 0) return undefined;
    await shutOut(ctx, staffId, staffId);
    await ctx.db.models.staffPasskey.create({
      data: { webauthnId, staffId, publicKey, counter, transports, createdAt: now },
    });
    await noteSignIn(ctx, staffId, { joinedAt: member.joinedAt ?? now });
    await audit(ctx, staffId, "staff.joined", staffId);
    return openSession(ctx, staffId);
  });
}

export async function beginSignIn(ctx: Context): Promise<RequestOptions> {
  return withChallenge(ctx, "console", await requestOptions(ctx));
}

/** Gives a session id. */
export async function signIn(outer: Context, answer: unknown): Promise<string | undefined> {
  const response = await readAssertion(outer, answer);
  if (!response) return undefined;
  const where = { webauthnId: response.id };
  // As in joining, a stranger takes no lock.
  if ((await outer.db.models.staffPasskey.count({ where })) === 0) return undefined;
  return changingStaff(outer, async (ctx) => {
    const passkey = await ctx.db.models.staffPasskey.findUnique({ where, include: { staff: true } });
    if (!passkey) return undefined;
    const verified = await takeChallenge(ctx, "console", answer, (challenge) =>
      verifyAssertionOf(ctx, response, {
        challenge,
        publicKey: passkey.publicKey,
        counter: Number(passkey.counter),
        userHandle: passkey.staff.userHandle,
        wasListed: false,
      }),
    );
    if (!verified) return undefined;
    await ctx.db.models.staffPasskey.update({ where, data: { counter: verified.counter } });
    return openSession(ctx, passkey.staffId);
  });
}
