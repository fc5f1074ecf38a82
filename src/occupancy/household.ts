// What we know of who lives at a meter beyond the companies' records. Times are ISO text, and dates YYYY-MM-DD.
import { isDeepStrictEqual } from "node:util";
import type { MeterRecords } from "../identity/meter.ts";
import type { Address } from "../identity/personal.ts";
import { DAY } from "../platform/clock.ts";

export const NOTICE_SECONDS = 14 * DAY;

/** Someone who has confirmed at the meter. Only `isResident` says whether they are a resident now. */
export type Resident = {
  id: string;
  personId: string;
  /** Someone with no address cannot be told of a newcomer, so is never an incumbent. */
  hasAddress: boolean;
  /** Their latest record, and its date, when they last confirmed. */
  ir: string;
  movedInOn: string;
  /** The latest date for which their incumbents have been worked out. It falls if their records' dates do. */
  clearedTo: string | null;
  /** Set while they are waiting on incumbents. */
  newcomerSince: string | null;
  residentSince: string | null;
  /** The resident whose arrival ended their residency. */
  oustedBy: string | null;
  movedOutAt: string | null;
  /** The postal address on their oldest record when they first confirmed. Read it with `postalAddressOf`. */
  home?: { ir: string; address: Address | null };
  displacedSince?: string | null;
  /** When to tell them that their consents are paused. Null once that has been seen to. */
  pauseMailAt?: string | null;
};

export const answers = ["moved-out", "housemate", "nobody-else", "was-me", "not-me"] as const;
export type Answer = (typeof answers)[number];

/** One incumbent of one newcomer. For a record with no address there is no person, and nothing was sent. */
export type Notice = {
  id: string;
  personId: string | null;
  newcomerId: string;
  /** The company whose record brought the newcomer. */
  duid: string;
  /** The incumbent's latest record, and its date, when the notice was made. */
  ir: string;
  movedInOn: string;
  /** `passkey` asks about a passkey on a record that names them. */
  kind: "person" | "passkey";
  /** Null if nothing was sent, as for one that has joined another (joining.ts). */
  tokenHash: string | null;
  sentAt: string;
  answer: Answer | null;
  movedOutAt: string | null;
  setAsideAt: string | null;
  /** Once the newcomer is a resident, or has been ousted, it decides nothing more. */
  closedAt: string | null;
};

/** One person says that another lives here too, or that a passkey set up with no address is their own. */
export type Naming = {
  id: string;
  /** Null once the namer has been swept. */
  personId: string | null;
  namedId: string;
  /** The address that they typed. Null for a passkey. */
  typed: string | null;
  /** The namer's latest record, and its date, when they were last a current resident. */
  ir: string | null;
  vouchedFor: string | null;
  /** The resident whose arrival ousted the one named. */
  lapsedBy: string | null;
  createdAt: string;
};

/** An objection that stands, or without `noticeId`, a displaced person's request for a look. */
export type Dispute = {
  id: string;
  personId: string;
  noticeId: string | null;
  isAsleep: boolean;
  createdAt: string;
};

export type Household = { residents: Resident[]; notices: Notice[]; namings: Naming[]; disputes: Dispute[] };

export type Part = keyof Household;
export type HouseholdRow<P extends Part = Part> = Household[P][number];

/** A row to write, or without one, to delete. */
export type Change = { part: Part; id: string; row?: HouseholdRow };

/** Everything that the rule reads. A rule never alters one: it gives another, with what it changed added to `changes`. */
export type Meter = MeterRecords &
  Household & {
    mpxn: string;
    now: Date;
    activeDuids: string[];
    /** Whether anyone holds an access record here, and so may need to hear of a change. */
    hasAccess: boolean;
    changes: Change[];
    /** The proofs that have settled since it was read. */
    settledProofs?: string[];
  };

export function residentOf(meter: Meter, personId: string): Resident | undefined {
  return meter.residents.find((resident) => resident.personId === personId);
}

/** Adds rows, or replaces those with their ids. */
export function put<P extends Part>(meter: Meter, part: P, rows: HouseholdRow<P>[]): Meter {
  const all = new Map<string, HouseholdRow>(meter[part].map((row) => [row.id, row]));
  const changes = rows
    .filter((row) => !isDeepStrictEqual(row, all.get(row.id)))
    .map((row) => ({ part, id: row.id, row }));
  if (changes.length === 0) return meter;
  for (const { id, row } of changes) all.set(id, row);
  return { ...meter, [part]: [...all.values()], changes: [...meter.changes, ...changes] };
}

export function amend<P extends Part>(
  meter: Meter,
  part: P,
  rows: HouseholdRow<P>[],
  fields: Partial<HouseholdRow<P>>,
): Meter {
  return put(
    meter,
    part,
    rows.map((row) => ({ ...row, ...fields })),
  );
}

export function drop<P extends Part>(meter: Meter, part: P, isGone: (row: HouseholdRow<P>) => boolean): Meter {
  const rows: HouseholdRow<P>[] = meter[part];
  const changes = rows.filter(isGone).map(({ id }) => ({ part, id }));
  if (changes.length === 0) return meter;
  return { ...meter, [part]: rows.filter((row) => !isGone(row)), changes: [...meter.changes, ...changes] };
}

export function deadlineOf({ sentAt }: Pick<Notice, "sentAt">): Date {
  return new Date(Date.parse(sentAt) + NOTICE_SECONDS * 1000);
}
