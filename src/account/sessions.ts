import { emailHashes } from "../identity/personal.ts";
import { type Customer, customerByPasskey, customerOf } from "../people/customers.ts";
import { personById } from "../people/people.ts";
import { audit } from "../platform/audit.ts";
import { refund, spend, waitFor } from "../platform/budgets.ts";
import { MINUTE } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sha256 } from "../platform/ids.ts";
import { endSessions, liveSession, startSession } from "../sessions/sessions.ts";
import type { Problem } from "../text/index.ts";

export type Done = { problem?: Problem };
export type SignInResult = Done & { sessionId?: string };

/** `credentialId` is the passkey that opened it, if one did. */
export type Session = { idHash: string; credentialId: string | null; customer: Customer };

export async function openSession(
  ctx: Context,
  sessionId: string,
  proved: { personId: string } | { credentialId: string },
): Promise<void> {
  if (!(await startSession(ctx, "account", sessionId, proved))) return;
  const customer = (await findSession(ctx, sessionId))?.customer;
  if (!customer) return;
  const action = "personId" in proved ? "account.opened-by-code" : "account.opened-by-passkey";
  await audit(ctx, "customer", action, ...(await auditSubjectsOf(ctx, customer)));
}

async function auditSubjectsOf(ctx: Context, customer: Customer): Promise<string[]> {
  if (!("person" in customer)) return [customer.ir];
  const where = { emailHash: { in: emailHashes(ctx, customer.person.email) } };
  const records = await ctx.db.models.identityRecord.findMany({ where, select: { ir: true } });
  return [customer.person.personId, ...records.map(({ ir }) => ir)];
}

export async function isSignedIn(ctx: Context, sessionId: string): Promise<boolean> {
  return (await liveSession(ctx, "account", sessionId)) !== null;
}

export async function findSession(ctx: Context, sessionId: string | undefined): Promise<Session | undefined> {
  const row = await liveSession(ctx, "account", sessionId);
  if (!row) return undefined;
  const { idHash, personId, credentialId } = row;
  const person = personId && (await personById(ctx, personId));
  const customer = person ? await customerOf(ctx, person) : await customerByPasskey(ctx, credentialId ?? "");
  return customer && { idHash, credentialId, customer };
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
 * A record's passkey is left alone, even where the record names this person. A company can put its own mailbox on a
 * record, and could otherwise keep the passkey's holder from ever withdrawing.
 */
export async function endOtherSessions(ctx: Context, { idHash, customer }: Session): Promise<void> {
  const theirs =
    "person" in customer
      ? [{ personId: customer.person.personId }, { credentialId: { in: customer.credentialIds } }]
      : [{ credentialId: customer.credentialId }];
  await endSessions(ctx, { idHash: { not: idHash }, OR: theirs });
}

export function signOutEverywhere(outer: Context, sessionId: string | undefined, form?: string): Promise<Done> {
  return asCustomerOnce(outer, sessionId, form, async (ctx, session) => {
    await endOtherSessions(ctx, session);
    await signOut(ctx, sessionId);
    await audit(ctx, "customer", "account.signed-out-everywhere", ...(await auditSubjectsOf(ctx, session.customer)));
    return {};
  });
}

export async function signOut(ctx: Context, sessionId: string | undefined): Promise<void> {
  if (sessionId) await endSessions(ctx, { realm: "account", idHash: sha256(sessionId) });
}
