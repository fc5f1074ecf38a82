// What we know of who lives at a meter beyond the companies' records. Times are ISO text, and dates YYYY-MM-DD.
import type { MeterRecords } from "../identity/meter.ts";
import { DAY } from "../platform/clock.ts";

export const NOTICE_SECONDS = 14 * DAY;

/** Someone whom the rule is about. `key` is a person's mailbox, or with `ir`, the id of that record's passkey. */
export type Party = { key: string; ir?: string };

/** Someone who has confirmed at the meter. Only `isResident` says whether they are a resident now. */
export type Resident = {
  id: string;
  party: string;
  personId: string | null;
  credentialId: string | null;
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
};

export const answers = ["moved-out", "housemate", "nobody-else", "was-me", "not-me"] as const;
export type Answer = (typeof answers)[number];

/** One incumbent of one newcomer. For a record with no address, `party` is its ir and nothing was sent. */
export type Notice = {
  id: string;
  party: string;
  personId: string | null;
  newcomerId: string;
  /** The company whose record brought the newcomer. */
  duid: string;
  /** The incumbent's latest record, and its date, when the notice was made. */
  ir: string;
  movedInOn: string;
  /** `passkey` asks about a passkey on a record that names them. */
  kind: "person" | "passkey";
  tokenHash: string | null;
  sentAt: string;
  answer: Answer | null;
  movedOutAt: string | null;
  setAsideAt: string | null;
  /** Once the newcomer is a resident, or has been ousted, it decides nothing more. */
  closedAt: string | null;
};

/** `party` says that `named` lives here too, or for a passkey's id, that the passkey is theirs. */
export type Naming = {
  id: string;
  /** Empty once the namer has been swept. */
  party: string;
  personId: string | null;
  named: string;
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
  party: string;
  personId: string | null;
  noticeId: string | null;
  isAsleep: boolean;
  createdAt: string;
};

export type Household = { residents: Resident[]; notices: Notice[]; namings: Naming[]; disputes: Dispute[] };

/** Everything that the rule reads. */
export type Meter = MeterRecords &
  Household & {
    mpxn: string;
    now: Date;
    activeDuids: string[];
    /** Whether anyone holds an access record here, and so may need to hear of a change. */
    hasAccess: boolean;
  };

export function partyOf({ party, credentialId, ir }: Resident): Party {
  return credentialId ? { key: party, ir } : { key: party };
}

export function residentOf(meter: Meter, key: string): Resident | undefined {
  return meter.residents.find(({ party }) => party === key);
}

export function deadlineOf({ sentAt }: Pick<Notice, "sentAt">): Date {
  return new Date(Date.parse(sentAt) + NOTICE_SECONDS * 1000);
}
