// Someone who has been named as a housemate is asked to name that person back.

import { type Fuel, fuelOf, lastFour } from "../identity/mpxn.ts";
import type { Address } from "../identity/personal.ts";
import { announce } from "../mail/queue.ts";
import { personById } from "../people/store.ts";
import { addSeconds, type Context, maskEmail, newSecret, sha256 } from "../platform/index.ts";
import { catalogues, formatDate, type Language } from "../text/index.ts";
import { isKnown } from "./currency.ts";
import { homeEmail } from "./emails.ts";
import { addFollowUp, type FollowUp, findFollowUps } from "./follow-ups.ts";
import { type Meter, NOTICE_SECONDS, residentOf } from "./household.ts";
import { hasNamed } from "./incumbents.ts";
import { postalAddressOf } from "./postal-address.ts";
import { readMeter } from "./store.ts";

const endOf = ({ createdAt }: Pick<FollowUp, "createdAt">): Date => addSeconds(createdAt, NOTICE_SECONDS);

/** Only someone who has confirmed here is asked, so naming an address cannot mail a stranger. */
export function isInvited(meter: Meter, personId: string, namer: string): boolean {
  const resident = residentOf(meter, personId);
  if (!resident || !isKnown(meter, resident) || residentOf(meter, namer)?.movedOutAt) return false;
  return hasNamed(meter, namer, personId) && !hasNamed(meter, personId, namer);
}

/** Once for a naming. Taking it back and making it again asks no more while the last link lasts. */
export async function sendInvitations(ctx: Context, meter: Meter, earlier: FollowUp[]): Promise<void> {
  for (const { personId: about, namedId: personId, typed, createdAt } of meter.namings) {
    if (!about || !typed || !isInvited(meter, personId, about)) continue;
    const asked = earlier.filter((each) => each.personId === personId && each.about === about);
    if (asked.some((each) => endOf(each) > new Date(createdAt))) continue;
    const [person, namer] = [await personById(ctx, personId), await personById(ctx, about)];
    if (!person?.email || !namer?.email) continue;
    const [token, language] = [newSecret(), person.language ?? "en"];
    const link = { tokenHash: sha256(token), addressCheck: sha256(token + person.email) };
    await addFollowUp(ctx, { mpxn: meter.mpxn, personId, kind: "invitation", about, ...link });
    const email = homeEmail(ctx, language, catalogues[language].occupancy.invitation.email, {
      ...{ meter, personId, path: `/occupancy/housemate?invitation=${token}` },
      names: { date: formatDate(language, endOf({ createdAt: meter.now })) },
    });
    await announce(ctx, person.email, email);
  }
}

/** A link ends when the address that it went to stops being theirs. */
export async function findInvitation(ctx: Context, token: string): Promise<FollowUp | undefined> {
  const [found] = await findFollowUps(ctx, { tokenHash: sha256(token) });
  const person = found && (await personById(ctx, found.personId));
  return person && found.addressCheck === sha256(token + person.email) ? found : undefined;
}

export function stateOfInvitation(meter: Meter, invitation: FollowUp): InvitationView["state"] {
  const { personId, about, outcome } = invitation;
  if (hasNamed(meter, personId, about)) return "yes";
  if (outcome === "no") return "no";
  return !outcome && meter.now < endOf(invitation) && isInvited(meter, personId, about) ? "open" : "closed";
}

export type InvitationView = {
  state: "open" | "yes" | "no" | "closed";
  meter: { fuel: Fuel; lastFour: string };
  /** These two only while it is open. The namer's address is masked. */
  namer: string | null;
  home: Address | null;
  language: Language | null;
};

/** Looking changes nothing, because mail scanners look too. */
export async function viewInvitation(ctx: Context, token: string): Promise<InvitationView | undefined> {
  const invitation = await findInvitation(ctx, token);
  if (!invitation) return undefined;
  const { mpxn, personId, about } = invitation;
  const meter = await readMeter(ctx, mpxn);
  const state = stateOfInvitation(meter, invitation);
  const namer = state === "open" ? (await personById(ctx, about))?.email : null;
  return {
    state,
    meter: { fuel: fuelOf(mpxn), lastFour: lastFour(mpxn) },
    namer: namer ? maskEmail(namer) : null,
    home: state === "open" ? postalAddressOf(meter, personId) : null,
    language: (await personById(ctx, personId))?.language ?? null,
  };
}
