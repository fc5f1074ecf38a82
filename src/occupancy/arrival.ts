import { newId } from "../platform/ids.ts";
import { currentRecordsOf, isCurrent, isKnown, latestRecordsOf } from "./currency.ts";
import { type Meter, type Notice, put, type Resident, residentOf } from "./household.ts";
import { hasNamed, noticesAbout, untoldOf } from "./incumbents.ts";
import { objectionsAgainst, openNotices } from "./joining.ts";
import { hasUnannouncedProof } from "./proofs.ts";
import { lapseNotices, settled } from "./settling.ts";

/**
 * Someone has confirmed at a meter. If they are current, each incumbent gets a notice, which may join one that they have, and with nobody to wait for they
 * become a resident. Pure: notices.ts does the telling.
 */
export function arrive(before: Meter, { personId, hasAddress }: Pick<Resident, "personId" | "hasAddress">): Meter {
  const theirs = latestRecordsOf(before, personId);
  const latest = theirs.find(({ standing }) => standing === "current") ?? theirs[0];
  if (!latest || currentRecordsOf(before, personId).length === 0 || !isCurrent(before, personId)) return before;

  const earlier = residentOf(before, personId);
  const known = earlier && isKnown(before, earlier) ? earlier : undefined;
  const meter = known ? before : lapseNotices(before, personId);
  const untold = untoldOf(meter, personId, { confirming: true });
  const record = theirs.find(({ ir }) => ir === known?.ir) ?? latest;
  const told = new Set(noticesAbout(meter, personId).flatMap((notice) => (notice.answer ? notice.personId : [])));
  const objections = objectionsAgainst(before, personId);
  // An objector who has stopped being an incumbent may have been edited away by that very company.
  const others = objections.filter(
    (objection) =>
      !known &&
      !told.has(objection.personId) &&
      !hasNamed(meter, objection.personId, personId) &&
      !untold.some((incumbent) => incumbent.personId === objection.personId),
  );
  const isNewcomer = untold.length > 0 || !known || known.clearedTo !== record.moveInDate;
  const now = meter.now.toISOString();
  const resident: Resident = {
    ...earlier,
    id: earlier?.id ?? newId("res"),
    personId,
    hasAddress,
    ir: record.ir,
    movedInOn: record.moveInDate,
    clearedTo: record.moveInDate,
    newcomerSince: hasUnannouncedProof(meter, personId) ? now : (known?.newcomerSince ?? (isNewcomer ? now : null)),
    residentSince: known?.residentSince ?? null,
    oustedBy: null,
    movedOutAt: null,
  };
  const joinable = [...objections, ...openNotices(before)];
  const notices = [...untold, ...others].map((incumbent): Notice => {
    const kind = !hasAddress && incumbent.personId && incumbent.personId === record.personId ? "passkey" : "person";
    const joined = kind === "person" ? joinable.find((notice) => notice.personId === incumbent.personId) : undefined;
    return {
      ...{ id: newId("ntc"), personId: incumbent.personId, ir: incumbent.ir, movedInOn: incumbent.movedInOn },
      ...{ newcomerId: resident.id, duid: record.duid, kind, sentAt: joined?.sentAt ?? now },
      ...{ tokenHash: null, answer: null, movedOutAt: null, setAsideAt: null, closedAt: null },
    };
  });
  return settled(put(put(meter, "residents", [resident]), "notices", notices));
}
