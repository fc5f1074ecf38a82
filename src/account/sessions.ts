import { emailHashes } from "../identity/personal.ts";
import { type IdentityRecord, openRecord } from "../identity/records.ts";
import { audit } from "../platform/audit.ts";
import { addSeconds, HOUR } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { newSecret, sha256 } from "../platform/ids.ts";

export const SESSION_SECONDS = HOUR;

/** A signed-in customer. A code opens every record with its address, and a passkey only its own record. */
export type Customer = { idHash: string; email?: string; credentialId: string | null; records: IdentityRecord[] };

/** Gives the session id that next-auth keeps in its cookie. That cookie cannot be revoked, but this row can. */
export async function openSession(ctx: Context, proved: { email?: string; credentialId?: string }): Promise<string> {
  const sessionId = newSecret();
  const idHash = sha256(sessionId);
  await ctx.db.models.accountSession.create({
    data: {
      idHash,
      sealed: proved.email && ctx.keyring.seal(idHash, proved.email),
      credentialId: proved.credentialId,
      expiresAt: addSeconds(ctx.clock.now(), SESSION_SECONDS),
    },
  });
  const records = (await findCustomer(ctx, sessionId))?.records ?? [];
  await audit(
    ctx,
    "customer",
    proved.email ? "account.opened-by-code" : "account.opened-by-passkey",
    ...records.map(({ ir }) => ir),
  );
  return sessionId;
}

export async function findCustomer(ctx: Context, sessionId: string | undefined): Promise<Customer | undefined> {
  if (!sessionId) return undefined;
  const session = await ctx.db.models.accountSession.findUnique({
    where: { idHash: sha256(sessionId) },
    include: { passkey: true },
  });
  if (!session || session.expiresAt <= ctx.clock.now()) return undefined;
  const { idHash, sealed, credentialId, passkey } = session;
  const email = sealed ? ctx.keyring.open<string>(idHash, sealed) : undefined;
  const rows = await ctx.db.models.identityRecord.findMany({
    where: email ? { emailHash: { in: emailHashes(ctx, email) } } : { ir: passkey?.ir ?? "" },
    orderBy: [{ moveInDate: "desc" }, { createdAt: "asc" }],
  });
  return { idHash, email, credentialId, records: rows.map((row) => openRecord(ctx, row)) };
}

export async function signOut(ctx: Context, sessionId: string | undefined): Promise<void> {
  if (sessionId) await ctx.db.models.accountSession.deleteMany({ where: { idHash: sha256(sessionId) } });
}
