// What a customer is shown. Nothing here differs by who the newcomer is, or by whether a typed address was theirs.

import { recordsNaming } from "../identity/meter.ts";
import { type Fuel, fuelOf, lastFour } from "../identity/mpxn.ts";
import type { Address } from "../identity/personal.ts";
import { type Person, peopleById, personById } from "../people/store.ts";
import { type Context, maskEmail, type SqlContext, sha256 } from "../platform/index.ts";
import type { Language } from "../text/index.ts";
import { hasAsked, housematesOf, mayName } from "./answers.ts";
import { currentRecordsOf } from "./currency.ts";
import { type Answer, deadlineOf, type Meter, type Notice, residentOf } from "./household.ts";
import { hasNamed } from "./incumbents.ts";
import { postalAddressOf } from "./postal-address.ts";
import { isDisplaced, isSettled } from "./settling.ts";
import { readMeter } from "./store.ts";

export type NoticeView = {
  state: "open" | "answered" | "expired";
  answer?: Answer;
  kind: Notice["kind"];
  meter: string;
  fuel: Fuel;
  /** From a record that names the recipient, and only until the link runs out. */
  home: Pick<Address, "addressLine1" | "postcode"> | null;
  language: Language | null;
  expiresAt: Date;
};

/** Mail clients and people add to the end of a link, or change its case. */
export function noticeHashOf(token: string): string {
  return sha256(/^\s*([0-9a-f]{48})/.exec(token.slice(0, 100).toLowerCase())?.[1] ?? "");
}

function homeOf(meter: Meter, personId: string): NoticeView["home"] {
  const address = postalAddressOf(meter, personId);
  return address ? { addressLine1: address.addressLine1, postcode: address.postcode } : null;
}

/** Looking changes nothing, because mail scanners look too. */
export async function viewNotice(ctx: Context, token: string): Promise<NoticeView | undefined> {
  const notice = await ctx.db.models.notice.findUnique({ where: { tokenHash: noticeHashOf(token) } });
  if (!notice?.personId) return undefined;
  const person = await personById(ctx, notice.personId);
  const answer = (notice.answer as Answer | null) ?? (notice.movedOutAt ? "moved-out" : undefined);
  const expiresAt = deadlineOf({ sentAt: notice.sentAt.toISOString() });
  const hasRunOut = expiresAt <= ctx.clock.now();
  return {
    state: answer ? "answered" : hasRunOut ? "expired" : "open",
    answer,
    kind: notice.kind as Notice["kind"],
    meter: lastFour(notice.mpxn),
    fuel: fuelOf(notice.mpxn),
    home: hasRunOut ? null : homeOf(await readMeter(ctx, notice.mpxn), notice.personId),
    language: person?.language ?? null,
    expiresAt,
  };
}

export type HouseholdView = {
  isCurrent: boolean;
  isDisplaced: boolean;
  mayMoveOut: boolean;
  mayName: boolean;
  namings: { namingId: string; email: string }[];
  /** The masked addresses of those who have named them, and whom they have yet to name in turn. */
  namedBy: string[];
  hasAsked: boolean;
};

/** Everyone in these households, for their masked addresses. */
export function peopleIn(ctx: SqlContext, meters: Meter[]): Promise<Map<string, Person>> {
  const rows = meters.flatMap((meter) => [...meter.residents, ...meter.notices, ...meter.namings, ...meter.disputes]);
  return peopleById(
    ctx,
    rows.flatMap(({ personId }) => personId ?? []),
  );
}

export function householdView(meter: Meter, personId: string, people: Map<string, Person>): HouseholdView {
  const namers = meter.namings.flatMap((each) =>
    each.personId && hasNamed(meter, each.personId, personId) ? each.personId : [],
  );
  const toInvite = isSettled(meter, personId) ? namers.filter((namer) => !hasNamed(meter, personId, namer)) : [];
  const isInvolved = [...meter.residents, ...meter.notices].some((row) => row.personId === personId && !row.movedOutAt);
  const hasLeft = Boolean(residentOf(meter, personId)?.movedOutAt);
  return {
    // By their records alone: a held record's currency ends when a newcomer settles, which would show a right guess.
    isCurrent: currentRecordsOf(meter, personId).length > 0,
    isDisplaced: isDisplaced(meter, personId),
    mayMoveOut: recordsNaming(meter.records, personId).some(({ leftOn }) => !leftOn) || (isInvolved && !hasLeft),
    mayName: mayName(meter, personId),
    namings: (mayName(meter, personId) ? housematesOf(meter, personId) : []).map(({ id, typed }) => ({
      namingId: id,
      email: typed ?? "",
    })),
    namedBy: [...new Set(toInvite)].flatMap((namer) => people.get(namer)?.email ?? []).map(maskEmail),
    hasAsked: hasAsked(meter, personId),
  };
}
