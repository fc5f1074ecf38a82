import { tenuresOf } from "../identity/store.ts";
import { asksOf } from "../letters/asking.ts";
import { passkeysInReachOf } from "../operations/passkeys.ts";
import { reviewUnlessNamed } from "../operations/people.ts";
import { unmark } from "../people/marks.ts";
import { findPerson, noteProof, type Person, personAt, personById } from "../people/store.ts";
import { audit, type Context, inTransaction, MINUTE, refund, sha256, spend, waitFor } from "../platform/index.ts";
import { endHalfFinished } from "../reidentification/endings.ts";
import { cancelAtLink } from "../reidentification/journey/letter.ts";
import { endSessions, liveSession, startSession } from "../sessions/sessions.ts";
import type { Problem } from "../text/index.ts";

export type Done = { problem?: Problem };
export type SignInResult = Done & { sessionId?: string };

/** `credentialId` is the passkey that opened it, if one did. */
export type Session = { idHash: string; credentialId: string | null; person: Person };

export async function openSession(
  ctx: Context,
  sessionId: string,
  proved: { personId: string; credentialId?: string },
): Promise<void> {
  const { personId, credentialId } = proved;
  if (!(await startSession(ctx, "account", sessionId, { personId, credentialId }))) return;
  await noteProof(ctx, personId);
  const action = credentialId ? "account.opened-by-passkey" : "account.opened-by-code";
  await audit(ctx, "customer", action, ...(await auditSubjectsOf(ctx, personId)));
}

/** For a mailed code or link. False if whoever it was sent to has since left the address. */
export async function openMailboxSession(ctx: Context, sessionId: string, email: string): Promise<boolean> {
  if (!(await findPerson(ctx, email))) return false;
  const personId = await personAt(ctx, email);
  await openSession(ctx, sessionId, { personId });
  await unmark(ctx, personId);
  await reviewUnlessNamed(ctx, personId);
  return true;
}

async function auditSubjectsOf(ctx: Context, personId: string): Promise<string[]> {
  return [personId, ...(await tenuresOf(ctx, personId)).flatMap(({ ir, isLive }) => (isLive ? ir : []))];
}

export async function isSignedIn(ctx: Context, sessionId: string): Promise<boolean> {
  return (await liveSession(ctx, "account", sessionId)) !== null;
}

export async function findSession(ctx: Context, sessionId: string | undefined): Promise<Session | undefined> {
  const row = await liveSession(ctx, "account", sessionId);
  const person = row?.personId ? await personById(ctx, row.personId) : undefined;
  return row && person ? { idHash: row.idHash, credentialId: row.credentialId, person } : undefined;
}

/** Runs one of the account's buttons. */
export function asCustomer<T extends object>(
  outer: Context,
  sessionId: string | undefined,
  act: (ctx: Context, session: Session) => Promise<T>,
): Promise<Partial<T> & { problem?: Problem }> {
  return inTransaction(outer, async (ctx) => {
    const session = await findSession(ctx, sessionId);
    return session ? act(ctx, session) : ({ problem: "signed-out" } as Partial<T> & { problem: Problem });
  });
}

/**
 * The same, for a button that takes away what a second tap would look for, perhaps the session itself. `form` is random
 * for each drawing of the button, and is remembered for a minute once it has worked.
 */
export async function asCustomerOnce(
  outer: Context,
  sessionId: string | undefined,
  form: string | undefined,
  act: (ctx: Context, session: Session) => Promise<Done>,
): Promise<Done> {
  if (!form) return asCustomer(outer, sessionId, act);
  const worked = { ids: [`form ${sha256(form)}`], limit: 1, periodSeconds: MINUTE };
  const result = await asCustomer(outer, sessionId, async (ctx, session): Promise<Done> => {
    if (!(await spend(ctx, worked))) return {};
    const done = await act(ctx, session);
    if (done.problem) await refund(ctx, worked);
    return done;
  });
  return result.problem && (await waitFor(outer, worked)) === 0 ? result : {};
}

/**
 * Ends whatever a lost device could go on with: theirs, and that of any passkey which they could remove. One that they
 * could only shut out is left alone, or a company with its own mailbox on a record could keep its holder from withdrawing.
 */
export async function endOtherSessions(ctx: Context, { idHash, person }: Session): Promise<void> {
  const removable = (await passkeysInReachOf(ctx, person.personId)).filter(({ removal }) => removal === "remove");
  const personIds = [...new Set([person.personId, ...removable.map(({ passkey }) => passkey.personId)])];
  await endSessions(ctx, { idHash: { not: idHash }, personId: { in: personIds } });
  await endHalfFinished(ctx, personIds);
  for (const { link } of await asksOf(ctx, person.personId)) if (link) await cancelAtLink(ctx, link);
}

export function signOutEverywhere(outer: Context, sessionId: string | undefined, form?: string): Promise<Done> {
  return asCustomerOnce(outer, sessionId, form, async (ctx, session) => {
    await endOtherSessions(ctx, session);
    await signOut(ctx, sessionId);
    await audit(
      ctx,
      "customer",
      "account.signed-out-everywhere",
      ...(await auditSubjectsOf(ctx, session.person.personId)),
    );
    return {};
  });
}

export async function signOut(ctx: Context, sessionId: string | undefined): Promise<void> {
  if (sessionId) await endSessions(ctx, { realm: "account", idHash: sha256(sessionId) });
}
