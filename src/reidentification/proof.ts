import { addresseeAmong, type Occupant, occupantsOf } from "../identity/meter.ts";
import { isLive } from "../identity/standing.ts";
import { currentRecords } from "../occupancy/currency.ts";
import type { Meter } from "../occupancy/household.ts";
import { readMeter } from "../occupancy/meter.ts";
import { recordsNaming } from "../occupancy/rule.ts";
import { type Answering, passkeysFor } from "../passkeys/answering.ts";
import type { Holder } from "../passkeys/registration.ts";
import { ensurePerson } from "../people/people.ts";
import type { Prover } from "../people/subjects.ts";
import type { SqlContext } from "../platform/context.ts";
import type { Language } from "../text/index.ts";
import { methodsFor } from "./methods.ts";
import type { Factor, Method } from "./states.ts";

/**
 * Which record was proved, and with exactly which address or passkey. A passkey's proof has an `emailVersion` if it
 * answered as the person's. `personId` is added as it is confirmed.
 */
export type Proof = { ir: string; factor: Factor; emailVersion?: number; credentialId?: string; personId?: string };

/** With `personOnly`, the start named the person that it expects, so a record's own passkey cannot answer. */
export type Scope = { candidateIrs: string[]; byMeter: boolean; personOnly: boolean };

/** The records that a start by meter number is put to. */
export async function recordsToChallenge(ctx: SqlContext, mpxn: string, expectedEmail?: string): Promise<Occupant[]> {
  if (expectedEmail) return recordsNaming(await readMeter(ctx, mpxn), expectedEmail);
  return (await occupantsOf(ctx, mpxn)).filter(({ standing }) => standing === "current");
}

/** Those of the records challenged at the start that may still answer. */
export function stillEligible({ candidateIrs, byMeter }: Scope, meter: Meter): Occupant[] {
  const candidates = new Set(candidateIrs);
  return (byMeter ? currentRecords(meter) : meter.records.filter(isLive)).filter(({ ir }) => candidates.has(ir));
}

export function emailProof({ ir, emailVersion }: Occupant): Proof {
  return { ir, factor: "email", emailVersion };
}

/** For the one of these that has just been asserted. */
export function passkeyProof(among: Answering[], credentialId: string): Proof {
  const answering = among.find(({ passkey }) => passkey.credentialId === credentialId);
  if (!answering) throw new Error("The passkey that answered is not one of those that may");
  const { record, isPersons } = answering;
  return { ir: record.ir, factor: "passkey", credentialId, emailVersion: isPersons ? record.emailVersion : undefined };
}

function isPersons({ factor, emailVersion }: Proof): boolean {
  return factor !== "first-enrolment" && emailVersion !== undefined;
}

/** The record that a proof is good for, if it is still eligible and still has that factor. */
export async function provenRecord(
  ctx: SqlContext,
  proof: Proof | null,
  eligible: Occupant[],
): Promise<Occupant | undefined> {
  const record = eligible.find(({ ir }) => ir === proof?.ir);
  if (!proof || !record) return undefined;
  const hasItsAddress = record.emailVersion === proof.emailVersion;
  if (!proof.credentialId) return hasItsAddress && (isPersons(proof) || !record.hadPasskey) ? record : undefined;
  if (isPersons(proof) && !hasItsAddress) return undefined;
  const answering = await passkeysFor(ctx, [record]);
  return answering.some(({ passkey }) => passkey.credentialId === proof.credentialId) ? record : undefined;
}

/** Whose a passkey would be that is made after this proof. `record` is what `provenRecord` gave. */
export async function holderFor(
  ctx: SqlContext,
  proof: Proof,
  record: Occupant,
  language?: Language | null,
): Promise<Holder> {
  return isPersons(proof) && record.email
    ? { record, person: await ensurePerson(ctx, record.email, language) }
    : { record };
}

/** Who gave a proof that can confirm. Occupancy, subject and ownership follow them, never the record. */
export async function proverOf(
  ctx: SqlContext,
  proof: Proof,
  record: Occupant,
  language?: Language | null,
): Promise<Prover> {
  const { person } = await holderFor(ctx, proof, record, language);
  if (person) return { person };
  if (!proof.credentialId) throw new Error("A first enrolment confirms only with its new passkey");
  return { credentialId: proof.credentialId, ir: record.ir };
}

/** The methods that can be started against these records. */
export async function availableMethods(ctx: SqlContext, records: Occupant[], personOnly = false): Promise<Method[]> {
  const passkeys = await passkeysFor(ctx, records, personOnly);
  return methodsFor({
    email: addresseeAmong(records) !== undefined,
    passkey: passkeys.length > 0,
    firstEnrolment: false,
  });
}
