import { decodeClientDataJSON } from "@simplewebauthn/server/helpers";
import {
  CEREMONY_TIMEOUT_MS,
  type CreationOptions,
  creationOptions,
  type RequestOptions,
  readAssertion,
  requestOptions,
  verifyAssertionOf,
  verifyCreation,
} from "../passkeys/webauthn.ts";
import { audit } from "../platform/audit.ts";
import { addSeconds, MINUTE } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { sha256 } from "../platform/ids.ts";
import { changingStaff, type Member, openMember } from "./members.ts";
import { openSession } from "./sessions.ts";

/** `staffId` is who is joining, or null for a sign-in. */
async function keepChallenge(ctx: Context, challenge: string, staffId: string | null): Promise<void> {
  const expiresAt = addSeconds(ctx.clock.now(), CEREMONY_TIMEOUT_MS / 1000 + MINUTE);
  await ctx.db.models.staffChallenge.create({ data: { challenge, staffId, expiresAt } });
}

function challengeIn(answer: unknown): string | undefined {
  try {
    const { response } = answer as { response: { clientDataJSON: string } };
    return /^[\w-]{1,100}$/.exec(decodeClientDataJSON(response.clientDataJSON).challenge)?.[0];
  } catch {
    return undefined;
  }
}

/** Uses up the challenge that an answer names, if it is one that we gave for this purpose. */
async function takeChallenge(ctx: Context, answer: unknown, staffId: string | null): Promise<string | undefined> {
  const challenge = challengeIn(answer);
  if (!challenge) return undefined;
  const where = { challenge, staffId, expiresAt: { gt: ctx.clock.now() } };
  return (await ctx.db.models.staffChallenge.deleteMany({ where })).count > 0 ? challenge : undefined;
}

/** Whom an invitation is for. Looking changes nothing, because mail scanners look too. */
export async function findInvited(ctx: Context, invitation: string): Promise<Member | undefined> {
  const row = await ctx.db.models.staff.findFirst({
    where: { invitationHash: sha256(invitation), invitationExpiresAt: { gt: ctx.clock.now() } },
  });
  return row ? openMember(ctx, row) : undefined;
}

export async function beginJoining(ctx: Context, invitation: string): Promise<CreationOptions | undefined> {
  const member = await findInvited(ctx, invitation);
  if (!member) return undefined;
  const { staffId, userHandle: handle, email } = member;
  const held = await ctx.db.models.staffPasskey.findMany({ where: { staffId } });
  const options = await creationOptions(ctx, { handle, name: `Console: ${email}` }, held);
  await keepChallenge(ctx, options.challenge, staffId);
  return options;
}

/** Gives a session id. Only a stored passkey uses the invitation up. */
export function join(outer: Context, invitation: string, answer: unknown): Promise<string | undefined> {
  return changingStaff(outer, async (ctx) => {
    const member = await findInvited(ctx, invitation);
    const challenge = member && (await takeChallenge(ctx, answer, member.staffId));
    const credential = challenge && (await verifyCreation(ctx, answer, challenge));
    if (!member || !credential) return undefined;
    const { staffId } = member;
    const { webauthnId, publicKey, counter, transports } = credential;
    const now = ctx.clock.now();
    const { count } = await ctx.db.models.staffPasskey.createMany({
      data: [{ webauthnId, staffId, publicKey, counter, transports, createdAt: now }],
      skipDuplicates: true,
    });
    if (count === 0) return undefined;
    await ctx.db.models.staff.update({
      where: { staffId },
      data: { invitationHash: null, invitationExpiresAt: null, joinedAt: member.joinedAt ?? now },
    });
    await audit(ctx, staffId, "staff.joined", staffId);
    return openSession(ctx, staffId);
  });
}

export async function beginSignIn(ctx: Context): Promise<RequestOptions> {
  const options = await requestOptions(ctx);
  await keepChallenge(ctx, options.challenge, null);
  return options;
}

/** Gives a session id. */
export function signIn(outer: Context, answer: unknown): Promise<string | undefined> {
  return changingStaff(outer, async (ctx) => {
    const challenge = await takeChallenge(ctx, answer, null);
    const response = challenge && (await readAssertion(ctx, answer));
    if (!challenge || !response) return undefined;
    const where = { webauthnId: response.id };
    const passkey = await ctx.db.models.staffPasskey.findUnique({ where, include: { staff: true } });
    if (!passkey) return undefined;
    const verified = await verifyAssertionOf(ctx, response, {
      challenge,
      publicKey: passkey.publicKey,
      counter: Number(passkey.counter),
      userHandle: passkey.staff.userHandle,
      wasListed: false,
    });
    if (!verified) return undefined;
    await ctx.db.models.staffPasskey.update({ where, data: { counter: verified.counter } });
    return openSession(ctx, passkey.staffId);
  });
}
