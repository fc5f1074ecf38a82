// What a customer is shown. Nothing here differs by who the newcomer is, or by whether a typed address was theirs.
import { bestFirst } from "../identity/meter.ts";
import { type Fuel, fuelOf, lastFour } from "../identity/mpxn.ts";
import type { Address } from "../identity/personal.ts";
import { mailboxOf, maskEmail } from "../platform/addresses.ts";
import type { Context } from "../platform/context.ts";
import { sha256 } from "../platform/ids.ts";
import { asLanguage, type Language } from "../text/index.ts";
import { hasAsked, housematesOf, mayName } from "./answers.ts";
import { currentRecordsOf, recordsOf } from "./currency.ts";
import { type Answer, deadlineOf, type Meter, type Notice } from "./household.ts";
import { hasNamed } from "./incumbents.ts";
import { readMeter, readMeters } from "./meter.ts";
import { isDisplaced, isSettled } from "./settling.ts";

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

function homeOf({ notices, records }: Meter, noticeId: string): NoticeView["home"] {
  const party = notices.find(({ id }) => id === noticeId)?.party;
  const address = records
    .filter(({ mailbox, verificationOutcome }) => party && mailbox === party && verificationOutcome !== "failed")
    .sort(bestFirst)
    .find((record) => record.address)?.address;
  return address ? { addressLine1: address.addressLine1, postcode: address.postcode } : null;
}

/** Looking changes nothing, because mail scanners look too. */
export async function viewNotice(ctx: Context, token: string): Promise<NoticeView | undefined> {
  const notice = await ctx.db.models.notice.findUnique({ where: { tokenHash: noticeHashOf(token) } });
  if (!notice?.personId) return undefined;
  const person = await ctx.db.models.person.findUnique({ where: { personId: notice.personId } });
  const answer = (notice.answer as Answer | null) ?? (notice.movedOutAt ? "moved-out" : undefined);
  const expiresAt = deadlineOf({ sentAt: notice.sentAt.toISOString() });
  const hasRunOut = expiresAt <= ctx.clock.now();
  return {
    state: answer ? "answered" : hasRunOut ? "expired" : "open",
    answer,
    kind: notice.kind as Notice["kind"],
    meter: lastFour(notice.mpxn),
    fuel: fuelOf(notice.mpxn),
    home: hasRunOut ? null : homeOf(await readMeter(ctx, notice.mpxn), notice.id),
    language: asLanguage(person?.language) ?? null,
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

function householdView(meter: Meter, key: string): HouseholdView {
  const theirs = recordsOf(meter, { key });
  const namers = meter.namings.map(({ party }) => party).filter((party) => party && hasNamed(meter, party, key));
  const toInvite = isSettled(meter, key) ? namers.filter((party) => !hasNamed(meter, key, party)) : [];
  const hasLeft = meter.residents.some(({ party, movedOutAt }) => party === key && movedOutAt);
  const isInvolved = [...meter.residents, ...meter.notices].some(
    ({ party, movedOutAt }) => party === key && !movedOutAt,
  );
  return {
    // By their records alone: a held record's currency ends when a newcomer settles, which would show a right guess.
    isCurrent: currentRecordsOf(meter, { key }).length > 0,
    isDisplaced: isDisplaced(meter, key),
    mayMoveOut: theirs.some(({ mailbox, leftOn }) => mailbox && !leftOn) || (isInvolved && !hasLeft),
    mayName: mayName(meter, key),
    namings: (mayName(meter, key) ? housematesOf(meter, key) : []).map(({ id, named }) => ({
      namingId: id,
      email: named,
    })),
    namedBy: [...new Set(toInvite)].map(maskEmail),
    hasAsked: hasAsked(meter, key),
  };
}

export async function householdViews(
  ctx: Context,
  email: string,
  mpxns: string[],
): Promise<Map<string, HouseholdView>> {
  const meters = await readMeters(ctx, mpxns);
  return new Map([...meters].map(([mpxn, meter]) => [mpxn, householdView(meter, mailboxOf(email))]));
}

/** Where a person has confirmed or been sent a notice, whatever has since become of the records. */
export async function metersWhereResident(ctx: Context, personId: string): Promise<string[]> {
  const query = { where: { personId }, select: { mpxn: true } };
  const rows = [...(await ctx.db.models.resident.findMany(query)), ...(await ctx.db.models.notice.findMany(query))];
  return [...new Set(rows.map(({ mpxn }) => mpxn))];
}
