// What a customer can say about who lives at a meter. Each changes the meter in place, for the caller to store.
import { isEmail, mailboxOf, normaliseEmail } from "../platform/addresses.ts";
import { newId } from "../platform/ids.ts";
import { type Meter, type Notice, residentOf } from "./household.ts";
import { noticesAbout } from "./incumbents.ts";
import { isDisplaced, isSettled } from "./settling.ts";

const MOST_HOUSEMATES = 10;

export type NamingProblem = "email-format" | "own-address" | "too-many-housemates";

function addNaming(meter: Meter, party: string, named: string): void {
  const before = meter.namings.find((naming) => naming.party === party && naming.named === named);
  if (before) before.lapsedBy = null;
  else {
    const createdAt = meter.now.toISOString();
    meter.namings.push({
      id: newId("nam"),
      party,
      personId: null,
      named,
      ir: null,
      vouchedFor: null,
      lapsedBy: null,
      createdAt,
    });
  }
}

/** The people whom someone has named, whether or not that has had any effect. */
export function housematesOf(meter: Meter, key: string): Meter["namings"] {
  return meter.namings.filter(({ party, named }) => party === key && named.includes("@"));
}

/**
 * A current resident or an objector. One who named a housemate in answer to a notice may too, whether or not that was the
 * newcomer, or the button would tell them which.
 */
export function mayName(meter: Meter, key: string): boolean {
  const hasAnswered = ({ party, answer, movedOutAt }: Notice): boolean =>
    party === key && !movedOutAt && (answer === "housemate" || answer === "nobody-else");
  return isSettled(meter, key) || meter.notices.some(hasAnswered);
}

export function name(meter: Meter, key: string, typed: string): NamingProblem | undefined {
  const email = normaliseEmail(typed);
  if (!isEmail(email)) return "email-format";
  const named = mailboxOf(email);
  if (named === key) return "own-address";
  if (housematesOf(meter, key).filter((naming) => naming.named !== named).length >= MOST_HOUSEMATES)
    return "too-many-housemates";
  addNaming(meter, key, named);
  return undefined;
}

/** "That was me". If they are a resident, whoever else lived here has already heard of them, so nobody need be waited for. */
export function vouchForPasskey(meter: Meter, key: string, credentialId: string): void {
  addNaming(meter, key, credentialId);
  if (!isSettled(meter, key)) return;
  for (const notice of noticesAbout(meter, credentialId))
    if (!notice.answer) notice.setAsideAt = meter.now.toISOString();
}

/** Ends their residency, and whatever they were being waited for or had objected to. */
export function leave(meter: Meter, key: string): void {
  const now = meter.now.toISOString();
  const resident = residentOf(meter, key);
  if (resident) resident.movedOutAt ??= now;
  for (const notice of meter.notices) if (notice.party === key) notice.movedOutAt ??= now;
}

export function hasAsked(meter: Meter, key: string): boolean {
  return meter.disputes.some(({ party, noticeId }) => party === key && !noticeId);
}

/** "I still live here", which changes nobody's occupancy. Gives the dispute's id if it opened one. */
export function ask(meter: Meter, key: string): string | undefined {
  if (!isDisplaced(meter, key) || hasAsked(meter, key)) return undefined;
  const id = newId("dis");
  meter.disputes.push({
    id,
    party: key,
    personId: null,
    noticeId: null,
    isAsleep: false,
    createdAt: meter.now.toISOString(),
  });
  return id;
}
