import { withdrawConsent } from "../access/changes.ts";
import { lockOccupant, type Occupant } from "../identity/meter.ts";
import { type CeremonyOptions, passkeysOf, removePasskey, renamePasskey } from "../passkeys/credentials.ts";
import { enrol, registrationOptions } from "../passkeys/registration.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { Language, Problem } from "../text/index.ts";
import { accessRecordsOf } from "./overview.ts";
import { type Customer, findCustomer } from "./sessions.ts";

export type Done = { problem?: Problem; options?: CeremonyOptions };

export const LONGEST_PASSKEY_NAME = 60;

function asCustomer(
  outer: Context,
  sessionId: string | undefined,
  act: (ctx: Context, customer: Customer) => Promise<Done>,
): Promise<Done> {
  return inTransaction(outer, async (ctx) => {
    const customer = await findCustomer(ctx, sessionId);
    return customer ? act(ctx, customer) : { problem: "signed-out" };
  });
}

async function ownerOfPasskey(ctx: Context, { records }: Customer, credentialId: string): Promise<string | undefined> {
  const passkeys = await passkeysOf(
    ctx,
    records.map(({ ir }) => ir),
  );
  return passkeys.find((passkey) => passkey.credentialId === credentialId)?.ir;
}

export function withdraw(outer: Context, sessionId: string | undefined, ak: string): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, customer) => {
    const record = (await accessRecordsOf(ctx, customer)).find((candidate) => candidate.ak === ak);
    // Already revoked is what the customer wanted, and is what a double click finds.
    return record && (record.state === "REVOKED" || (await withdrawConsent(ctx, ak))) ? {} : { problem: "gone" };
  });
}

export function remove(outer: Context, sessionId: string | undefined, credentialId: string): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, customer) => {
    const ir = await ownerOfPasskey(ctx, customer, credentialId);
    if (!ir) return { problem: "gone" };
    await lockOccupant(ctx, ir);
    await removePasskey(ctx, "customer", ir, credentialId);
    return {};
  });
}

export function rename(
  outer: Context,
  sessionId: string | undefined,
  credentialId: string,
  typed: string,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, customer) => {
    if (!(await ownerOfPasskey(ctx, customer, credentialId))) return { problem: "gone" };
    const name = typed.replace(/[\s\p{Cc}]+/gu, " ").trim();
    if (!name || [...name].length > LONGEST_PASSKEY_NAME) return { problem: "name-format" };
    await renamePasskey(ctx, credentialId, name);
    return {};
  });
}

/** Checked again under the meter's lock: the record has not ended, and still has the factor that opened this session. */
async function recordToEnrol(
  ctx: Context,
  { records, email, credentialId }: Customer,
  ir: string,
): Promise<Occupant | undefined> {
  const record = records.some((own) => own.ir === ir) ? await lockOccupant(ctx, ir) : undefined;
  if (!record || record.standing === "ended") return undefined;
  return (credentialId ? record.credentialIds.includes(credentialId) : record.email === email) ? record : undefined;
}

export function beginAddingPasskey(
  outer: Context,
  sessionId: string | undefined,
  ir: string,
  language: Language,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, customer) => {
    const record = await recordToEnrol(ctx, customer, ir);
    if (!record) return { problem: "gone" };
    const options = await registrationOptions(ctx, record, language);
    // The record goes with the challenge, since the new passkey carries that record's user handle.
    await ctx.db.models.accountSession.updateMany({
      where: { idHash: customer.idHash },
      data: { challenge: `${ir} ${options.challenge}` },
    });
    return { options };
  });
}

export function finishAddingPasskey(
  outer: Context,
  sessionId: string | undefined,
  answer: unknown,
  language: Language,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, customer) => {
    const { idHash } = customer;
    const stored = (await ctx.db.models.accountSession.findUnique({ where: { idHash } }))?.challenge;
    const [ir = "", challenge] = stored?.split(" ") ?? [];
    const record = await recordToEnrol(ctx, customer, ir);
    const taken = await ctx.db.rows(sql`
      UPDATE account_sessions SET challenge = NULL WHERE id_hash = ${idHash} AND challenge = ${stored ?? ""} RETURNING 1 AS taken`);
    const added =
      record &&
      challenge &&
      taken.length > 0 &&
      (await enrol(ctx, record, { answer, challenge, language, company: null }));
    return added ? {} : { problem: "passkey-not-saved" };
  });
}
