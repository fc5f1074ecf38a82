import {
  type Addressee,
  addresseeAmong,
  currentOccupantsOf,
  hasAddress,
  type Occupant,
  personKnownAs,
  recordsNaming,
} from "../identity/meter.ts";
import { isLive, isWaitingProof } from "../identity/standing.ts";
import { currentRecords } from "../occupancy/currency.ts";
import type { Meter } from "../occupancy/household.ts";
import { lookUpMeter } from "../occupancy/store.ts";
import { passkeysFor } from "../passkeys/answering.ts";
import type { Passkey } from "../passkeys/store.ts";
import type { SqlContext } from "../platform/index.ts";
import { methodsFor } from "./methods.ts";
import type { Factor, Method } from "./states.ts";

/** Which record was proved, and with which passkey. A record that is given another address leaves its open requests. */
export type Proof = {
  ir: string;
  factor: Factor;
  credentialId?: string;
  /** Once confirmed: when its person had proved that home by letter, if they had. */
  homeProvedAt?: string;
};

/** A proof that still holds, and whose it is. A first enrolment is nobody's until it has made its passkey. */
export type Proven = { proof: Proof; record: Occupant; personId?: string; passkey?: Passkey };

/** `personIds` are those whose request it is. With `personOnly`, nobody else on its records can answer. */
export type Scope = { candidateIrs: string[]; personIds: string[]; byMeter: boolean; personOnly: boolean };

export function onlyPersonOf({ personOnly, personIds }: Scope): string | undefined {
  return personOnly ? (personIds[0] ?? "nobody") : undefined;
}

/** Whom a link or a code would go to. */
export function addresseeOf(records: Occupant[], only?: string): Addressee | undefined {
  return addresseeAmong(only ? recordsNaming(records, only) : records);
}

/** The records that a start by meter number is put to, with the one person who may answer if it expects someone. */
export async function recordsToChallenge(
  ctx: SqlContext,
  mpxn: string,
  expectedEmail?: string,
): Promise<{ records: Occupant[]; only?: string }> {
  if (!expectedEmail) {
    const records = await currentOccupantsOf(ctx, mpxn);
    if (!records.some(isWaitingProof)) return { records };
    // The clock may have settled it, which only the household can tell.
    return { records: (await lookUpMeter(ctx, mpxn)).records.filter(({ standing }) => standing === "current") };
  }
  const current = currentRecords(await lookUpMeter(ctx, mpxn));
  const only = personKnownAs(current, expectedEmail) ?? "nobody";
  return { records: recordsNaming(current, only), only };
}

/** Those of the records challenged at the start that may still answer. */
export function stillEligible({ candidateIrs, byMeter }: Scope, meter: Meter): Occupant[] {
  const candidates = new Set(candidateIrs);
  return (byMeter ? currentRecords(meter) : meter.records.filter(isLive)).filter(({ ir }) => candidates.has(ir));
}

export function emailProof({ ir }: Occupant): Proof {
  return { ir, factor: "email" };
}

/** Undefined if the proof's record may no longer answer, or no longer has that factor. */
export async function provenBy(
  ctx: SqlContext,
  proof: Proof | null,
  eligible: Occupant[],
): Promise<Proven | undefined> {
  const record = eligible.find(({ ir }) => ir === proof?.ir);
  if (!proof || !record) return undefined;
  if (proof.credentialId) {
    const { passkey } =
      (await passkeysFor(ctx, [record])).find((each) => each.passkey.credentialId === proof.credentialId) ?? {};
    return passkey && { proof, record, personId: passkey.personId, passkey };
  }
  if (proof.factor === "first-enrolment") return record.hadPasskey ? undefined : { proof, record };
  return hasAddress(record) ? { proof, record, personId: record.personId } : undefined;
}

/** The methods that a start by meter number could use. Undefined if nobody is current there. */
export async function availableMethods(ctx: SqlContext, mpxn: string): Promise<Method[] | undefined> {
  const { records } = await recordsToChallenge(ctx, mpxn);
  if (records.length === 0) return undefined;
  const passkey = (await passkeysFor(ctx, records)).length > 0;
  return methodsFor({ email: records.some(hasAddress), passkey, firstEnrolment: false });
}
