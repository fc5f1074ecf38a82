// A household when two people become one, or one is erased. All pure.

import { lookAskedBy } from "./answers.ts";
import { isKnown, isResident } from "./currency.ts";
import {
  amend,
  drop,
  type HouseholdRow,
  type Meter,
  type Notice,
  put,
  type Resident,
  residentOf,
} from "./household.ts";
import { noticesAbout, stanceOf } from "./incumbents.ts";
import { dropNotices } from "./joining.ts";

/** A dropped newcomer takes the notices about them along. */
function dropResident(meter: Meter, { id }: Resident): Meter {
  const rest = dropNotices(meter, ({ newcomerId }) => newcomerId === id);
  return drop(rest, "residents", (each) => each.id === id);
}

/** They keep the better of their two standings. Whatever was between them ends, and anyone else's objection stands. */
export function merged(before: Meter, from: string, into: Pick<Resident, "personId" | "hasAddress">): Meter {
  const { personId, hasAddress } = into;
  const isEither = (id: string | null): boolean => id === from || id === personId;
  const rank = (each: Resident): number => Number(isKnown(before, each)) + Number(isResident(before, each));
  const [kept, other] = before.residents.filter((each) => isEither(each.personId)).sort((a, b) => rank(b) - rank(a));
  const isAboutThem = ({ newcomerId }: Notice): boolean => newcomerId === kept?.id || newcomerId === other?.id;

  let meter = dropNotices(before, (notice) => isAboutThem(notice) && isEither(notice.personId));
  meter = drop(meter, "namings", (each) => isEither(each.personId) && isEither(each.namedId));
  if (kept && other) {
    // Whoever else lives here has already heard of a resident.
    const stands = (notice: Notice): boolean =>
      !isResident(before, kept) || stanceOf(before, notice, other.personId) === "objects";
    meter = amend(meter, "notices", noticesAbout(meter, other.personId).filter(stands), { newcomerId: kept.id });
    meter = dropResident(meter, other);
  }
  meter = amend(meter, "residents", kept ? [kept] : [], { personId, hasAddress });
  for (const part of ["notices", "namings", "disputes"] as const) {
    const rows: HouseholdRow<typeof part>[] = meter[part];
    meter = amend(
      meter,
      part,
      rows.filter((row) => row.personId === from),
      { personId },
    );
  }
  return amend(
    meter,
    "namings",
    meter.namings.filter(({ namedId }) => namedId === from),
    { namedId: personId },
  );
}

/** An objection to them becomes a request for a look, which lasts while the objector is displaced. */
export function without(before: Meter, personId: string): Meter {
  const resident = residentOf(before, personId);
  let meter = resident ? dropResident(before, resident) : before;
  for (const { personId: objector, noticeId, createdAt } of before.disputes) {
    const look = noticeId ? lookAskedBy(meter, objector) : undefined;
    const stands = meter.disputes.some(
      (other) => other.personId === objector && meter.notices.some(({ id }) => id === other.noticeId),
    );
    if (look && !stands) meter = put(meter, "disputes", [{ ...look, createdAt }]);
  }
  for (const part of ["notices", "namings", "disputes"] as const)
    meter = drop(meter, part, (row) => row.personId === personId);
  return drop(meter, "namings", ({ namedId }) => namedId === personId);
}
