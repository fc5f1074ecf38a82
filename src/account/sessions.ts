import { emailHashes } from "../identity/personal.ts";
import { type Customer, customerByEmail, customerByPasskey } from "../people/customers.ts";
import type { Person } from "../people/people.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { audit } from "../platform/audit.ts";
import { refund, spend, waitFor } from "../platform/budgets.ts";
import { addSeconds, HOUR, MINUTE } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import type { AccountSession } from "../platform/generated/client.ts";
import { sha256 } from "../platform/ids.ts";
import type { Problem } from "../text/index.ts";

export const SESSION_SECONDS = HOUR;

export type Done = { problem?: Problem };
export type SignInResult = Done & { sessionId?: string };

/** `credentialId` is the passkey that opened it, if one did. */
export type Session = Pick<AccountSession, "idHash" | "credentialId"> & { customer: Customer };

function byAddress(ctx: Context, idHash: string, { email, personId }: Person) {
  return { sealed: ctx.keyring.seal(idHash, email), personId, credentialId: null };
}

/** next-auth keeps `sessionId` in its cookie. That cookie cannot be revoked, but this row can. */
export async function openSession(
  ctx: Context,
  sessionId: string,
  proved: { person: Person } | { credentialId: string },
): Promise<void> {
  const idHash = sha256(sessionId);
  const proof = "person" in proved ? byAddress(ctx, idHash, proved.person) : proved;
  const { count } = await ctx.db.models.accountSession.createMany({
    data: { ...proof, idHash, expiresAt: addSeconds(ctx.clock.now(), SESSION_SECONDS) },
    skipDuplicates: true,
  });
  const customer = count > 0 ? (await findSession(ctx, sessionId))?.customer : undefined;
  if (!customer) return;
  const action = "person" in proved ? "account.opened-by-code" : "account.opened-by-passkey";
  await audit(ctx, "customer", action, ...(await auditSubjectsOf(ctx, customer)));
}

async function auditSubjectsOf(ctx: Context, customer: Customer): Promise<string[]> {
  if (!("person" in customer)) return [customer.ir];
  const where = { emailHash: { in: emailHashes(ctx, customer.person.email) } };
  const records = await ctx.db.models.identityRecord.findMany({ where, select: { ir: true } });
  return [customer.person.personId, ...records.map(({ ir }) => ir)];
}

function findRow(ctx: Context, sessionId: string): Promise<AccountSession | null> {
  return ctx.db.models.accountSession.findFirst({
    where: { idHash: sha256(sessionId), expiresAt: { gt: ctx.clock.now() } },
  });
}

export async function isSignedIn(ctx: Context, sessionId: string): Promise<boolean> {
  return (await findRow(ctx, sessionId)) !== null;
}

export async function findSession(ctx: Context, sessionId: string | undefined): Promise<Session | undefined> {
  const row = sessionId && (await findRow(ctx, sessionId));
  if (!row) return undefined;
  const { idHash, sealed, credentialId } = row;
  const customer = sealed
    ? await customerByEmail(ctx, ctx.keyring.open<string>(idHash, sealed))
    : await customerByPasskey(ctx, credentialId ?? "");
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

/** Lets a person's session outlive the passkey that opened it. */
export async function detachFromPasskey(ctx: Context, { idHash }: Session, person: Person): Promise<void> {
  await ctx.db.models.accountSession.updateMany({ where: { idHash }, data: byAddress(ctx, idHash, person) });
}

/** Release 0.1.0 kept the address only in the sealed column. Its sessions are gone an hour after its last instance. */
async function oldSessionsOf(ctx: Context, { email }: Person): Promise<string[]> {
  const rows = await ctx.db.models.accountSession.findMany({
    where: { personId: null, credentialId: null, expiresAt: { gt: ctx.clock.now() } },
  });
  return rows
    .filter(({ idHash, sealed }) => sealed && mailboxOf(ctx.keyring.open<string>(idHash, sealed)) === mailboxOf(email))
    .map(({ idHash }) => idHash);
}

/**
 * A record's passkey is left alone, even where the record names this person. A company can put its own mailbox on a
 * record, and could otherwise keep the passkey's holder from ever withdrawing.
 */
export async function endOtherSessions(ctx: Context, { idHash, customer }: Session): Promise<void> {
  const theirs =
    "person" in customer
      ? [
          { personId: customer.person.personId },
          { credentialId: { in: customer.credentialIds } },
          { idHash: { in: await oldSessionsOf(ctx, customer.person) } },
        ]
      : [{ credentialId: customer.credentialId }];
  await ctx.db.models.accountSession.deleteMany({ where: { idHash: { not: idHash }, OR: theirs } });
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
  if (sessionId) await ctx.db.models.accountSession.deleteMany({ where: { idHash: sha256(sessionId) } });
}
