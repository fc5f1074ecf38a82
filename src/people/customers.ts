import type { Context } from "../platform/context.ts";
import { ensurePerson, type Person, personById } from "./people.ts";

/**
 * Who is signed in. A person also owns whatever one of their passkeys confirmed as a record's. A record's passkey that
 * `isShutOut` answers for nothing, and is kept only so that its consents to other companies can be withdrawn.
 */
export type Customer =
  | { person: Person; credentialIds: string[] }
  | { credentialId: string; ir: string; isLegacy: boolean; isShutOut: boolean };

export async function customerOf(ctx: Context, person: Person): Promise<Customer & { person: Person }> {
  const where = { personId: person.personId };
  const passkeys = await ctx.db.models.passkey.findMany({ where, select: { credentialId: true } });
  return { person, credentialIds: passkeys.map(({ credentialId }) => credentialId) };
}

/** For an address that has been proved. */
export async function customerByEmail(ctx: Context, email: string): Promise<Customer & { person: Person }> {
  return customerOf(ctx, await ensurePerson(ctx, email));
}

export async function customerByPasskey(ctx: Context, credentialId: string): Promise<Customer | undefined> {
  const passkey = await ctx.db.models.passkey.findUnique({ where: { credentialId } });
  if (!passkey) return undefined;
  const { personId, ir, isLegacy, barredBy } = passkey;
  if (!personId) return { credentialId, ir, isLegacy, isShutOut: barredBy.length > 0 };
  const person = await personById(ctx, personId);
  return person && customerOf(ctx, person);
}
