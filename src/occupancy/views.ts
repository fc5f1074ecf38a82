// What a customer is shown. Nothing here differs by who the newcomer is, or by whether a typed address was theirs.

import { recordsNaming } from "../identity/meter.ts";
import { type Fuel, fuelOf, lastFour } from "../identity/mpxn.ts";
import type { Address } from "../identity/personal.ts";
import { type Person, peopleById, personById } from "../people/store.ts";
import { type Context, maskEmail, type SqlContext } from "../platform/index.ts";
import { linkHashOf } from "../platform/links.ts";
import type { Language } from "../text/index.ts";
import { hasAsked, housematesOf, mayName } from "./answers.ts";
import { currentRecordsOf } from "./currency.ts";
import type { FollowUp } from "./follow-ups.ts";
import { type Answer, deadlineOf, type Meter, type Notice, residentOf } from "./household.ts";
import { hasNamed } from "./incumbents.ts";
import { type Outcome, outcomeOfObjection } from "./outcomes.ts";
import { postalAddressOf } from "./postal-address.ts";
import { isDisplaced, isSettled } from "./settling.ts";
import { readMeter } from "./store.ts";

export type NoticeView = {
  state: "open" | "answered" | "expired";
  answer?: Answer;
  /** How their objection ended. */
  outcome?: Outcome;
  kind: Notice["kind"];
  meter: string;
  fuel: Fuel;
  /** From a record that names the recipient, and only until the link runs out. */
  home: Pick<Address, "addressLine1" | "postcode"> | null;
  language: Language | null;
  expiresAt: Date;
};

/** A link's token, or in the account, one of the person's own notices. */
export type NoticeKey = string | { id: string; personId: string };

type StoredNotice = Awaited<ReturnType<Context["db"]["models"]["notice"]["findFirst"]>>;

export function findNotice(ctx: Context, key: NoticeKey): Promise<StoredNotice> {
  return ctx.db.models.notice.findFirst({ where: typeof key === "string" ? { tokenHash: linkHashOf(key) } : key });
}

/** Whoever they named, rightly or not, they no longer say that nobody else lives there. */
function hasNamedSince(meter: Meter, personId: string, sentAt: Date): boolean {
  return housematesOf(meter, personId).some(({ createdAt }) => new Date(createdAt) >= sentAt);
}

function homeOf(meter: Meter, personId: string): NoticeView["home"] {
  const address = postalAddressOf(meter, personId);
  return address ? { addressLine1: address.addressLine1, postcode: address.postcode } : null;
}

/** Looking changes nothing, because mail scanners look too. */
export async function viewNotice(ctx: Context, key: NoticeKey): Promise<NoticeView | undefined> {
  const notice = await findNotice(ctx, key);
  if (!notice?.personId) return undefined;
  const person = await personById(ctx, notice.personId);
  const answer = (notice.answer as Answer | null) ?? (notice.movedOutAt ? "moved-out" : undefined);
  const expiresAt = deadlineOf({ sentAt: notice.sentAt.toISOString() });
  const hasRunOut = expiresAt <= ctx.clock.now();
  const meter = await readMeter(ctx, notice.mpxn);
  const hasObjected = answer === "nobody-else";
  return {
    state: answer ? "answered" : hasRunOut ? "expired" : "open",
    answer: hasObjected && hasNamedSince(meter, notice.personId, notice.sentAt) ? "housemate" : answer,
    outcome: hasObjected ? outcomeOfObjection(meter, notice.personId, notice.id) : undefined,
    kind: notice.kind as Notice["kind"],
    meter: lastFour(notice.mpxn),
    fuel: fuelOf(notice.mpxn),
    home: hasRunOut ? null : homeOf(meter, notice.personId),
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
  /** Their "Nobody else lives here" stands. */
  objects: boolean;
  openNotices: { id: string; kind: Notice["kind"]; expiresAt: Date }[];
};

/** Everyone in these households, for their masked addresses. */
export function peopleIn(ctx: SqlContext, meters: Meter[]): Promise<Map<string, Person>> {
  const rows = meters.flatMap((meter) => [...meter.residents, ...meter.notices, ...meter.namings, ...meter.disputes]);
  return peopleById(
    ctx,
    rows.flatMap(({ personId }) => personId ?? []),
  );
}

export function householdView(
  meter: Meter,
  personId: string,
  people: Map<string, Person>,
  followUps: FollowUp[] = [],
): HouseholdView {
  const refused = followUps.flatMap(({ mpxn, outcome, about }) =>
    mpxn === meter.mpxn && outcome === "no" ? about : [],
  );
  const notices = meter.notices.filter((notice) => notice.personId === personId);
  const namers = meter.namings.flatMap((each) =>
    each.personId && hasNamed(meter, each.personId, personId) ? each.personId : [],
  );
  const toInvite = isSettled(meter, personId)
    ? namers.filter((namer) => !hasNamed(meter, personId, namer) && !refused.includes(namer))
    : [];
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
    objects: notices.some(
      ({ id, answer, sentAt }) =>
        answer === "nobody-else" &&
        !outcomeOfObjection(meter, personId, id) &&
        !hasNamedSince(meter, personId, new Date(sentAt)),
    ),
    openNotices: notices
      .filter((notice) => notice.tokenHash && !notice.answer && !notice.movedOutAt && meter.now < deadlineOf(notice))
      .map((notice) => ({ id: notice.id, kind: notice.kind, expiresAt: deadlineOf(notice) })),
  };
}
