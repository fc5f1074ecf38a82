// Whom a record is about. A company can rewrite its record, but each tenure stays its person's. All pure.

export type Tenure = {
  personId: string;
  /** The record's, when it last named them. Null if it has only admitted them, by a passkey made with no address. */
  emailVersion: number | null;
  state: "open" | "readdressed" | "handed-over";
  /** The record's date when it closed. While it is open, its dates are the record's. */
  movedInOn: string | null;
  ownsVerification: boolean;
};

type Tenured = { personId: string | null; tenures: Tenure[] };

/** Whom does this record name? Nobody, if it has no address. */
export function personNamedBy({ tenures, emailVersion }: { tenures: Tenure[]; emailVersion: number }): string | null {
  return tenures.find((tenure) => tenure.emailVersion === emailVersion)?.personId ?? null;
}

/** Everyone who can answer for a record: the person whom it names, and those whom it admits by a passkey. */
export function peopleOn({ personId, tenures }: Tenured): string[] {
  const open = tenures.filter(({ state }) => state === "open").map((tenure) => tenure.personId);
  return personId && !open.includes(personId) ? [personId, ...open] : open;
}

export function opened(personId: string, emailVersion: number | null, ownsVerification = false): Tenure {
  return { personId, emailVersion, state: "open", movedInOn: null, ownsVerification };
}

/** For each record. Every look-up at the meter reads them, and a resident's own row outlasts their tenure. */
const MOST_CLOSED = 20;

export type Succession = {
  /** Whom the record names from now on, and under which version of its address. */
  personId: string | null;
  emailVersion: number;
  /** Its date before this change, or before the later date that makes this a handover. */
  movedInOn: string;
  isHandover: boolean;
  /** Stays admitted though the record no longer has their address. */
  admitted?: string | null;
  verification: "kept" | "written" | "dropped";
};

/** A record's tenures once its owner has changed it. */
export function tenuresAfter(before: Tenure[], change: Succession): Tenure[] {
  const { personId, emailVersion, movedInOn, isHandover, verification } = change;
  const others = before
    .filter((tenure) => tenure.personId !== personId)
    .map((tenure): Tenure => {
      const closed = { ...tenure, movedInOn: tenure.movedInOn ?? movedInOn };
      // A verification that came with the new date was written before the new address, and is not the last tenant's.
      if (isHandover) return { ...closed, state: "handed-over", ownsVerification: false };
      const stays = tenure.state !== "open" || tenure.emailVersion === null || tenure.personId === change.admitted;
      return stays ? tenure : { ...closed, state: "readdressed" };
    })
    .map((tenure) => ({ ...tenure, ownsVerification: tenure.ownsVerification && verification === "kept" }))
    .sort((a, b) => (b.emailVersion ?? 0) - (a.emailVersion ?? 0))
    .filter(({ state }, index) => state === "open" || index < MOST_CLOSED);
  if (!personId) return others;
  const ownedIt = before.some((tenure) => tenure.personId === personId && tenure.ownsVerification);
  return [opened(personId, emailVersion, verification === "kept" ? ownedIt : verification === "written"), ...others];
}

/** A record's tenures once two people have become one. Where both have one, the open or else the later one stands. */
export function tenuresMerged(tenures: Tenure[], from: string, into: string): Tenure[] {
  const theirs = tenures.filter(({ personId }) => personId === from || personId === into);
  const rank = ({ state, emailVersion }: Tenure): number => (state === "open" ? 2 ** 31 : 0) + (emailVersion ?? 0);
  const [best] = theirs.toSorted((a, b) => rank(b) - rank(a));
  if (!best) return tenures;
  const ownsVerification = theirs.some((tenure) => tenure.ownsVerification);
  return [{ ...best, personId: into, ownsVerification }, ...tenures.filter((tenure) => !theirs.includes(tenure))];
}
