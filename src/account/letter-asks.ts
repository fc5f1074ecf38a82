// Asking for a letter, from the account or from a request's link. Whoever knows only a meter must not learn its address
// here, nor the reverse. So nothing that is shown depends on when a letter goes, or on whether two asks share a home.

import { type Home, homeOf, homesAt, readPostcode } from "../directory/homes.ts";
import { postcodeKey } from "../directory/places.ts";
import { hasHomes } from "../directory/store.ts";
import { recordsNaming } from "../identity/meter.ts";
import type { Address } from "../identity/personal.ts";
import { isLive, latestOf } from "../identity/standing.ts";
import { type Ask, askForLetter, countedAsksOf } from "../letters/asking.ts";
import { LONGEST_WAIT_DAYS, POSTCODES_PER_DAY } from "../letters/limits.ts";
import { readMoveInDate, type TypedDate } from "../letters/move-in-date.ts";
import { residentOf } from "../occupancy/household.ts";
import { postalAddressOf } from "../occupancy/postal-address.ts";
import { readMeter } from "../occupancy/store.ts";
import { noteProof } from "../people/store.ts";
import { addSeconds, type Context, DAY, inTransaction, londonDate, spend, waitFor } from "../platform/index.ts";
import { keepOpen, requestAtLink } from "../reidentification/journey/letter.ts";
import { openSealed } from "../reidentification/row.ts";
import { hasKey, type MeterName, meterNameOf } from "./meter-names.ts";
import { hasFailed, heldMeters } from "./meters.ts";
import { type Done, findSession } from "./sessions.ts";

/** A link opens these pages and nothing else of the account, since it may lie in a mailbox for weeks. */
export type Visitor = { sessionId?: string; link?: string };

export type Asker = {
  personId: string;
  /** If they are signed in. */
  email?: string | null;
  request: { company: string; expiresAt: Date; needsNumber: boolean } | null;
};

/** Undefined if their session or request has ended, or they have no address. */
export async function askerOf(ctx: Context, { sessionId, link }: Visitor): Promise<Asker | undefined> {
  if (link === undefined) {
    const person = (await findSession(ctx, sessionId))?.person;
    return person?.hasAddress ? { personId: person.personId, email: person.email, request: null } : undefined;
  }
  const request = await requestAtLink(ctx, link);
  if (!request) return undefined;
  const { personIds, company, expiresAt } = request;
  const needsNumber = openSealed(ctx, request).matchCode !== undefined;
  return { personId: personIds[0] as string, request: { company, expiresAt, needsNumber } };
}

export function offersLetters(ctx: Context): Promise<boolean> {
  return hasHomes(ctx);
}

export type Found = { postcode: string; homes: Pick<Home, "id" | "address">[]; problem?: undefined };

export type NotFound = { problem: "postcode-format" | "too-many-postcodes" };

/** Each page of "Add a home" looks the same postcode up again, so only a new one counts. */
async function mayLookUp(ctx: Context, personId: string, postcode: string): Promise<boolean> {
  const seen = {
    ids: [`postcode ${ctx.keyring.hash(`${personId} ${postcodeKey(postcode)}`)}`],
    limit: 1,
    periodSeconds: DAY,
  };
  if ((await waitFor(ctx, seen)) > 0) return true;
  if (!(await spend(ctx, { ids: [`postcodes ${personId}`], limit: POSTCODES_PER_DAY, periodSeconds: DAY })))
    return false;
  await spend(ctx, seen);
  return true;
}

export async function findHomes(ctx: Context, { personId }: Asker, typed: string): Promise<Found | NotFound> {
  if (!(await mayLookUp(ctx, personId, readPostcode(typed) ?? typed))) return { problem: "too-many-postcodes" };
  const homes = (await homesAt(ctx, typed)).map(({ id, address }) => ({ id, address }));
  const postcode = readPostcode(typed) ?? homes[0]?.address.postcode;
  return postcode ? { postcode, homes } : { problem: "postcode-format" };
}

async function heldMeterOf(ctx: Context, personId: string, key: string): Promise<string | undefined> {
  return (await heldMeters(ctx, { personId, hasAddress: true })).find(({ mpxn }) => hasKey(ctx, mpxn, key))?.mpxn;
}

/** `address` and `moveInDate` are from their own records. */
export type ToProve = { name: MeterName; address: Address | null; moveInDate: string | null; isListed: boolean };

export async function meterToProve(ctx: Context, { personId }: Asker, key: string): Promise<ToProve | undefined> {
  const mpxn = await heldMeterOf(ctx, personId, key);
  if (!mpxn) return undefined;
  const meter = await readMeter(ctx, mpxn);
  const own = recordsNaming(meter.records, personId).filter(
    (record) => !hasFailed(record) && !record.voidedBy && record.moveInDate <= meter.today,
  );
  const [live, any] = [own.filter(isLive), own].map((some) => latestOf(some.map(({ moveInDate }) => moveInDate)));
  return {
    name: meterNameOf(mpxn),
    address: postalAddressOf(meter, personId),
    moveInDate: live ?? any ?? residentOf(meter, personId)?.movedInOn ?? null,
    isListed: (await homeOf(ctx, mpxn)) !== undefined,
  };
}

/** One of their own meters, by its key, or a home that they picked at a postcode. */
export type Wanted = { meter: string } | { postcode: string; home: string };

async function homeWanted(ctx: Context, personId: string, wanted: Wanted): Promise<{ home?: Home; mpxn?: string }> {
  if ("home" in wanted) return { home: (await homesAt(ctx, wanted.postcode)).find(({ id }) => id === wanted.home) };
  const mpxn = await heldMeterOf(ctx, personId, wanted.meter);
  return mpxn ? { home: await homeOf(ctx, mpxn), mpxn } : {};
}

/** "Post me a code". */
export function postCode(outer: Context, visitor: Visitor, wanted: Wanted, typed: TypedDate): Promise<Done> {
  return inTransaction(outer, async (ctx): Promise<Done> => {
    const asker = await askerOf(ctx, visitor);
    if (!asker) return { problem: "signed-out" };
    const { personId } = asker;
    const { home, mpxn } = await homeWanted(ctx, personId, wanted);
    if (!home) return { problem: "home-unlisted" };
    const read = readMoveInDate(typed, londonDate(ctx.clock.now()));
    if (read.problem) return read;
    const asked = await askForLetter(ctx, { personId, home, mpxn, moveInDate: read.date, link: visitor.link });
    if (asked.problem) return { problem: asked.problem };
    await noteProof(ctx, personId);
    if (visitor.link) await keepOpen(ctx, visitor.link, addSeconds(ctx.clock.now(), LONGEST_WAIT_DAYS * DAY));
    return {};
  });
}

/** It is named as they named it: by the address that they picked, or by their own meter. */
export type AwaitedLetter = { askedAt: Date; address: Address | null; meter: MeterName | null };

function awaited({ askedAt, mpxn, picked }: Ask): AwaitedLetter {
  return { askedAt, address: picked ?? null, meter: mpxn ? meterNameOf(mpxn) : null };
}

/** The newest first. */
export async function awaitedLetters(ctx: Context, { personId }: Pick<Asker, "personId">): Promise<AwaitedLetter[]> {
  const since = addSeconds(ctx.clock.now(), -LONGEST_WAIT_DAYS * DAY);
  return (await countedAsksOf(ctx, personId))
    .filter(({ state, askedAt }) => state !== "used" && askedAt > since)
    .map(awaited);
}
