import type { Occupant } from "../identity/meter.ts";
import { emailDigest } from "../identity/personal.ts";
import type { Prover } from "../people/subjects.ts";
import { mailboxOf, spellingsOf } from "../platform/addresses.ts";
import { currentRecordsOf, isCurrent } from "./currency.ts";
import type { Meter, Party } from "./household.ts";
import { noticesAbout, stanceOf, untoldOf } from "./incumbents.ts";

export const occupancies = ["not-current", "disputed", "unsettled", "corroborated", "claimed"] as const;
export type Occupancy = (typeof occupancies)[number];

/** How sure we are that someone lives at a meter: the first of these that is true. docs/records.md explains each. */
export function occupancyOf(meter: Meter, who: Who): Occupancy {
  const party = partyFor(meter, who);
  if (!isCurrent(meter, party)) return "not-current";
  const stances = noticesAbout(meter, party.key).map((notice) => stanceOf(meter, notice, party.key));
  if (stances.includes("objects")) return "disputed";
  if (stances.includes("awaited") || untoldOf(meter, party).length > 0) return "unsettled";
  const companies = new Set(currentRecordsOf(meter, party).map(({ duid }) => duid));
  const isCorroborated = !party.ir && meter.activeDuids.filter((duid) => companies.has(duid)).length >= 2;
  return isCorroborated ? "corroborated" : "claimed";
}

/** A person, by address or by the digest that an access record keeps of it; or a record's passkey. */
export type Who = { email: string } | { digest: string } | { credentialId: string; ir: string };

export function whoIs(prover: Prover): Who {
  return "person" in prover ? { email: prover.person.email } : prover;
}

export function partyFor(meter: Meter, who: Who): Party {
  if ("credentialId" in who) return { key: who.credentialId, ir: who.ir };
  if ("email" in who) return { key: mailboxOf(who.email) };
  const known = [
    ...meter.residents.map(({ party }) => party),
    ...meter.records.flatMap(({ mailbox }) => mailbox ?? []),
  ];
  const key = known.find((mailbox) => spellingsOf(mailbox).some((spelling) => emailDigest(spelling) === who.digest));
  return { key: key ?? who.digest };
}

/** The person's records that count as current, as a named housemate's do. */
export function recordsNaming(meter: Meter, email: string): Occupant[] {
  return currentRecordsOf(meter, { key: mailboxOf(email) });
}
