import type { Occupant } from "../identity/meter.ts";
import type { Factor, Method } from "./states.ts";

/** Which record was proved, and with exactly which address or passkey. */
export type Proof = { ir: string; factor: Factor; emailVersion?: number; credentialId?: string };

export type Scope = { candidateIrs: string[]; byMeter: boolean };

/** Those of the records challenged at the start that may still answer. */
export function stillEligible({ candidateIrs, byMeter }: Scope, occupants: Occupant[]): Occupant[] {
  return occupants.filter(
    ({ ir, standing }) => candidateIrs.includes(ir) && (byMeter ? standing === "current" : standing !== "ended"),
  );
}

/** The record that a proof is good for, if it is still eligible and still has that factor. */
export function provenRecord(proof: Proof | null, eligible: Occupant[]): Occupant | undefined {
  const record = eligible.find(({ ir }) => ir === proof?.ir);
  if (!proof || !record) return undefined;
  if (proof.credentialId) return record.credentialIds.includes(proof.credentialId) ? record : undefined;
  if (proof.factor === "first-enrolment" && record.hadPasskey) return undefined;
  return record.emailVersion === proof.emailVersion ? record : undefined;
}

export function emailProof({ ir, emailVersion }: Occupant): Proof {
  return { ir, factor: "email", emailVersion };
}

/** The methods that can be started against these records. Enrolling needs a factor too, as its proof. */
export function availableMethods(records: Occupant[]): Method[] {
  const hasEmail = records.some((record) => record.email !== undefined);
  const hasPasskey = records.some((record) => record.credentialIds.length > 0);
  return [
    ...(hasEmail ? (["magic-link"] as const) : []),
    ...(hasPasskey ? (["passkey-assert"] as const) : []),
    ...(hasEmail || hasPasskey ? (["passkey-register"] as const) : []),
  ];
}
