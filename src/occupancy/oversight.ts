// What the operator is shown of a meter and its disputes. Addresses are masked.

import type { Occupant } from "../identity/meter.ts";
import { type Ending, endingOf, meterDateOf } from "../identity/standing.ts";
import type { Person } from "../people/store.ts";
import {
  ApiError,
  type Context,
  maskEmail,
  oldestFirst,
  type Page,
  type PageRequest,
  pageOf,
  pluck,
} from "../platform/index.ts";
import { currentRecords, hasMovedOut, isInForce, isKnown, isUndone, recordsOf } from "./currency.ts";
import { recordsAgainst } from "./evidence.ts";
import { type Answer, type Dispute, deadlineOf, type Meter, type Resident } from "./household.ts";
import { stanceOf } from "./incumbents.ts";
import { homeProofOf } from "./proofs.ts";
import { type Occupancy, occupancyOf } from "./rule.ts";
import { readMeter, readMeters } from "./store.ts";
import { peopleIn } from "./views.ts";

export type Why =
  Ending | "void" | "future" | "latest-date" | "same-person" | "proved" | "named-housemate" | "later-record";

export type DescribedDispute = {
  disputeId: string;
  mpxn: string;
  openedAt: Date;
  kind: "objection" | "look";
  isAsleep: boolean;
  raisedBy: string;
  raiserIrs: string[];
  /** The records to void, if the dispute is to be upheld. */
  disputedIrs: string[];
};

export type DescribedMeter = {
  mpxn: string;
  latestDate: string | null;
  tenancyChangedOn: string | null;
  records: (Pick<Occupant, "ir" | "duid" | "moveInDate" | "moveOutDate" | "standing" | "verificationOutcome"> & {
    email: string | null;
    why: Why;
  })[];
  residents: {
    who: string;
    ir: string;
    state: "resident" | "newcomer" | "moved-out" | "void" | "former";
    since: Date | null;
    occupancy: Occupancy;
  }[];
  notices: {
    noticeId: string;
    to: string | null;
    about: string;
    sentAt: Date;
    expiresAt: Date;
    answer: Answer | null;
    stance: "content" | "awaited" | "objects" | "closed";
  }[];
  namings: { by: string | null; named: string; createdAt: Date; isInForce: boolean }[];
  disputes: DescribedDispute[];
};

type People = Map<string, Person>;

export function whoIs(people: People, personId: string): string {
  const email = people.get(personId)?.email;
  return email ? maskEmail(email) : "A passkey with no address";
}

function stateOf(meter: Meter, resident: Resident): DescribedMeter["residents"][number]["state"] {
  if (isKnown(meter, resident)) return resident.newcomerSince ? "newcomer" : "resident";
  if (hasMovedOut(meter, resident)) return "moved-out";
  return isUndone(meter, resident) ? "void" : "former";
}

function describeDispute(meter: Meter, people: People, dispute: Dispute): DescribedDispute {
  const { id, personId, noticeId, createdAt, isAsleep } = dispute;
  return {
    disputeId: id,
    mpxn: meter.mpxn,
    openedAt: new Date(createdAt),
    kind: noticeId ? "objection" : "look",
    isAsleep,
    raisedBy: whoIs(people, personId),
    raiserIrs: recordsOf(meter, personId).map(({ ir }) => ir),
    disputedIrs: pluck(recordsAgainst(meter, dispute), "ir"),
  };
}

export async function describeMeter(ctx: Context, mpxn: string): Promise<DescribedMeter> {
  const meter = await readMeter(ctx, mpxn);
  const people = await peopleIn(ctx, [meter]);
  const latestDate = meterDateOf(meter.records, meter.today);
  const current = new Set(currentRecords(meter));
  const whyOf = (record: Occupant): Why => {
    if (record.standing === "void" || record.standing === "future") return record.standing;
    if (record.standing === "current") {
      if (homeProofOf(meter, record.personId ?? "")) return "proved";
      return record.moveInDate === latestDate ? "latest-date" : "same-person";
    }
    return endingOf(record, meter) ?? (current.has(record) ? "named-housemate" : "later-record");
  };
  return {
    mpxn,
    latestDate,
    tenancyChangedOn: meter.tenancyChangedOn,
    records: meter.records
      .toSorted((a, b) => b.moveInDate.localeCompare(a.moveInDate) || a.ir.localeCompare(b.ir))
      .map((record) => {
        const { ir, duid, moveInDate, moveOutDate, standing, verificationOutcome } = record;
        const email = record.email ? maskEmail(record.email) : null;
        return { ir, duid, moveInDate, moveOutDate, standing, verificationOutcome, email, why: whyOf(record) };
      }),
    residents: meter.residents.map((resident) => {
      const { personId, ir } = resident;
      const since = resident.newcomerSince ?? resident.residentSince;
      const occupancy = occupancyOf(meter, personId);
      return {
        who: whoIs(people, personId),
        ir,
        state: stateOf(meter, resident),
        since: since ? new Date(since) : null,
        occupancy,
      };
    }),
    notices: meter.notices.map((notice) => {
      const newcomer = meter.residents.find(({ id }) => id === notice.newcomerId)?.personId ?? "";
      return {
        noticeId: notice.id,
        to: notice.personId && whoIs(people, notice.personId),
        about: whoIs(people, newcomer),
        sentAt: new Date(notice.sentAt),
        expiresAt: deadlineOf(notice),
        answer: notice.answer,
        stance: notice.closedAt ? "closed" : stanceOf(meter, notice, newcomer),
      };
    }),
    namings: meter.namings
      .filter(({ typed }) => typed)
      .map((naming) => ({
        by: naming.personId && whoIs(people, naming.personId),
        named: maskEmail(naming.typed ?? ""),
        createdAt: new Date(naming.createdAt),
        isInForce: isInForce(meter, naming),
      })),
    disputes: meter.disputes.map((dispute) => describeDispute(meter, people, dispute)),
  };
}

export async function requireDispute(ctx: Context, id: string): Promise<{ meter: Meter; dispute: Dispute }> {
  const stored = await ctx.db.models.dispute.findUnique({ where: { id } });
  const meter = stored && (await readMeter(ctx, stored.mpxn));
  const dispute = meter?.disputes.find((each) => each.id === id && !each.isAsleep);
  if (meter && dispute) return { meter, dispute };
  throw new ApiError("NOT001", "No open dispute has that id. It may have been settled already.");
}

/** The open ones, oldest first. Each is checked against its meter, which the clock may have changed since it was stored. */
export async function listDisputes(ctx: Context, page: PageRequest): Promise<Page<DescribedDispute>> {
  const query = oldestFirst("id", page);
  const rows = await ctx.db.models.dispute.findMany({ ...query, where: { ...query.where, isAsleep: false } });
  const { items, nextCursor } = pageOf(rows, page, ({ createdAt, id }) => ({ position: createdAt.getTime(), id }));
  const meters = await readMeters(ctx, pluck(items, "mpxn"));
  const people = await peopleIn(ctx, [...meters.values()]);
  const open = items.flatMap(({ id, mpxn }) => {
    const meter = meters.get(mpxn);
    const dispute = meter?.disputes.find((each) => each.id === id && !each.isAsleep);
    return meter && dispute ? [describeDispute(meter, people, dispute)] : [];
  });
  return { items: open, nextCursor };
}
