// Whose each thing at one meter is, from what an earlier release kept. All pure. Times and dates compare as text.
import { addSeconds, DAY, dateColumn, londonDate } from "../../src/platform/clock.ts";

export type Identity = {
  ir: string;
  /** Whom it names, or named when it was erased. */
  named: string | null;
  /** It has an address, or had one when it was erased. */
  has_address: boolean;
  /** What is left of it, sealed, if it was erased. */
  erased: string | null;
  email_version: number;
  email_set_at: string | null;
  /** When its address was changed, oldest first. */
  changes: string[];
  move_in_date: string;
  has_moved_in: boolean;
  /** It is not void, has not ended, and its date has come. */
  is_live: boolean;
};
export type Resident = { id: string; ir: string; person_id: string; moved_in_on: string; is_passkey: boolean };
export type Passkey = { ir: string; person_id: string; registered_at: string };
export type Period = { ir: string; person_id: string; named_from: string; named_to: string };
/** A confirmer with no `person_id` is 0.1.0's, of whom we know only what the access record's digest says. */
export type Confirmer = { ir: string; person_id?: string; at: string };
export type Access = {
  ir: string;
  created_at: string;
  /** Whose address it bears. Earlier releases moved that along with the identity record's. */
  addressee?: string;
  /** Latest first. */
  confirmers: Confirmer[];
  is_confirmed: boolean;
  /** The holder of the passkey whose token-ref was last spent on it, if that request is still kept. */
  spender: string | null;
  is_active_consent: boolean;
  /** It is an active consent that 0.1.0 made from a token-ref. */
  makes_resident: boolean;
};
export type Home = {
  records: Identity[];
  /** A person's own row comes before their passkeys'. */
  residents: Resident[];
  /** Those that are not shut out come first, and then the earliest. */
  passkeys: Passkey[];
  periods: Period[];
  access: Access[];
  people: Map<string, { has_address: boolean; has_way_in: boolean }>;
};
/** Someone was on a record by this time. It is empty if we know only that it was before the record last changed. */
export type Claim = { ir: string; person_id: string; at: string };

type Candidates = (string | null | undefined)[];

const dayOf = (time: string): string => londonDate(new Date(time));
const daysAfter = (date: string, days: number): string => dayOf(addSeconds(dateColumn(date), days * DAY).toISOString());
const changedAt = (record: Identity): string => record.changes.at(-1) ?? "";
const on = <T extends { ir: string }>({ ir }: Identity, rows: T[]): T[] => rows.filter((row) => row.ir === ir);
const residentOf = (home: Home, personId?: string | null): Resident | undefined =>
  home.residents.find(({ person_id }) => person_id === personId);

/** The residents that 0.2.0 read from 0.1.0's consents, and had yet to store. */
export function unstoredResidents(home: Home): { person_id: string; record: Identity; isCurrent: boolean }[] {
  const movedIn = home.records
    .filter(({ has_moved_in }) => has_moved_in)
    .sort((a, b) => b.move_in_date.localeCompare(a.move_in_date));
  const found = new Map<string, { person_id: string; record: Identity; isCurrent: boolean }>();
  for (const record of home.records) {
    const { named: person_id } = record;
    if (!person_id || record.erased || found.has(person_id)) continue;
    if (home.residents.some((each) => each.person_id === person_id && !each.is_passkey)) continue;
    // An address that came after the consent is not the one that was proved.
    const proves = (access: Access): boolean =>
      access.makes_resident && access.addressee === person_id && (record.email_set_at ?? "") <= access.created_at;
    if (!home.access.some(proves)) continue;
    const latest = movedIn.find(({ named }) => named === person_id);
    const isCurrent = latest?.move_in_date === movedIn[0]?.move_in_date && (record.is_live || latest?.is_live === true);
    found.set(person_id, { person_id, record: latest ?? record, isCurrent });
  }
  return [...found.values()];
}

/**
 * It has another address, and a date more than 30 days after the one that an earlier resident confirmed on. No other
 * earlier date was kept, so it also counts if something was made on it before its present date had come.
 */
export function isHandedOver(home: Home, record: Identity): boolean {
  if (record.email_version < 2 || !record.has_address) return false;
  const others = <T extends { ir: string; person_id: string }>(rows: T[]): T[] =>
    on(record, rows).filter(({ person_id }) => person_id !== record.named);
  const confirmedOn = others(home.residents).map(({ moved_in_on }) => moved_in_on);
  const madeOn = [
    ...others(home.passkeys).map((each) => each.registered_at),
    ...on(record, home.access).map((each) => each.created_at),
  ]
    .filter((at) => at < changedAt(record))
    .map(dayOf);
  const slack = confirmedOn.length > 0 ? 30 : 0;
  return [...confirmedOn, ...madeOn].some((date) => record.move_in_date > daysAfter(date, slack));
}

/** Who may own something that was written on a record at this time, the likeliest first. Never a later tenant. */
function heirsOf(home: Home, record: Identity, at: string, { addressee, spender }: Access): Candidates {
  const nextChange = record.changes.find((time) => time > at);
  const isFirstOfTwo = nextChange !== undefined && record.email_version === 2;
  const movedInSince = record.move_in_date > dayOf(at) || (isFirstOfTwo && isHandedOver(home, record));
  const resident = addressee === record.named ? undefined : residentOf(home, addressee);
  const isRecordsLast = addressee === record.named || !record.named;
  const addresseeIsLater = nextChange && (resident ? resident.moved_in_on > dayOf(at) : isRecordsLast && movedInSince);
  const isLater = ({ registered_at }: Passkey): boolean =>
    movedInSince &&
    registered_at > at &&
    (nextChange ? registered_at >= nextChange : dayOf(registered_at) >= record.move_in_date);
  const namedThen = [
    ...on(record, home.periods).filter(({ named_from, named_to }) => named_from <= at && at < named_to),
    ...on(record, home.residents).filter((each) => isFirstOfTwo && !each.is_passkey && each.person_id !== record.named),
  ].map(({ person_id }) => person_id);
  return [
    // An earlier address that nobody ever proved may have been a slip, which the next one corrected.
    ...namedThen.filter((personId) => addresseeIsLater || residentOf(home, personId)),
    addresseeIsLater ? undefined : addressee,
    spender,
    ...on(record, home.passkeys).flatMap((passkey) => (isLater(passkey) ? [] : passkey.person_id)),
  ];
}

/** Undefined if nobody can be found. An active consent's owner is always someone who can sign in. */
export function ownerOf(home: Home, access: Access): Claim | undefined {
  const candidates = (ir: string, at: string, of: (record: Identity) => Candidates): Claim[] =>
    home.records
      .flatMap((record) => (record.ir === ir ? of(record) : []))
      .flatMap((person_id) => (person_id ? { ir, person_id, at } : []));
  const { ir, created_at, confirmers, is_confirmed } = access;
  const confirmed = confirmers.flatMap(({ ir: through, person_id, at }) =>
    candidates(through, at, (record) => (person_id ? [person_id] : heirsOf(home, record, at, access))),
  );
  const others = candidates(ir, created_at, (record) => {
    if (!is_confirmed) return heirsOf(home, record, created_at, access);
    const isOnlyAddress =
      record.email_version === 1 && (changedAt(record) <= created_at || record.move_in_date <= dayOf(created_at));
    return isOnlyAddress && access.is_active_consent ? [record.named] : [];
  });
  return [...confirmed, ...others].find(
    ({ person_id }) => !access.is_active_consent || home.people.get(person_id)?.has_way_in,
  );
}

export type Tenure = {
  ir: string;
  person_id: string;
  email_version: number | null;
  state: string;
  moved_in_on: string | null;
};

/** The tenures of everyone with a claim on a record that does not name them. */
export function otherTenures(home: Home, record: Identity, claims: Claim[]): Tenure[] {
  const { ir, email_version, move_in_date, changes } = record;
  const handedOver = isHandedOver(home, record);
  const theirs = on(record, claims).filter(({ person_id }) => person_id !== record.named);
  return [...new Set(theirs.map(({ person_id }) => person_id))].map((person_id): Tenure => {
    const [since = ""] = theirs.flatMap((claim) => (claim.person_id === person_id && claim.at) || []).sort();
    const dates = [move_in_date, residentOf(home, person_id)?.moved_in_on, handedOver && since && dayOf(since)];
    const [moved_in_on = move_in_date] = dates.flatMap((date) => date || []).sort();
    const open = { ir, person_id, email_version: null, state: "open", moved_in_on: null };
    if (!home.people.get(person_id)?.has_address)
      return handedOver && since < changedAt(record) ? { ...open, state: "handed-over", moved_in_on } : open;
    const earlier = { ...open, email_version: email_version - 1 };
    const wasLast = (passkey: Passkey): boolean =>
      passkey.person_id === person_id && (email_version === 2 || passkey.registered_at >= (changes.at(-2) ?? ""));
    if (!record.has_address && on(record, home.passkeys).some(wasLast)) return earlier;
    return { ...earlier, state: handedOver && moved_in_on < move_in_date ? "handed-over" : "readdressed", moved_in_on };
  });
}
