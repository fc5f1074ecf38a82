import { newId } from "../platform/ids.ts";
import { currentRecordsOf, isKnown, latestRecordsOf } from "./currency.ts";
import { type Meter, type Notice, put, type Resident, residentOf } from "./household.ts";
import { untoldOf } from "./incumbents.ts";
import { lapseNotices, settled } from "./settling.ts";

/**
 * Someone has confirmed at a meter. If they are current, each incumbent gets a notice, and with nobody to wait for they
 * become a resident. Pure: notices.ts does the telling.
 */
export function arrive(before: Meter, { personId, hasAddress }: Pick<Resident, "personId" | "hasAddress">): Meter {
  const theirs = latestRecordsOf(before, personId);
  const latest = theirs.find(({ standing }) => standing === "current") ?? theirs[0];
  if (!latest || currentRecordsOf(before, personId).length === 0) return before;

  const earlier = residentOf(before, personId);
  const known = earlier && isKnown(before, earlier) ? earlier : undefined;
  const meter = known ? before : lapseNotices(before, personId);
  const untold = untoldOf(meter, personId, { confirming: true });
  const record = theirs.find(({ ir }) => ir === known?.ir) ?? latest;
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
    newcomerSince: known?.newcomerSince ?? (isNewcomer ? now : null),
    residentSince: known?.residentSince ?? null,
    oustedBy: null,
    movedOutAt: null,
  };
  const notices = untold.map(
    (incumbent): Notice => ({
      ...incumbent,
      id: newId("ntc"),
      newcomerId: resident.id,
      duid: record.duid,
      kind: !hasAddress && incumbent.personId && incumbent.personId === record.personId ? "passkey" : "person",
      sentAt: now,
      ...{ tokenHash: null, answer: null, movedOutAt: null, setAsideAt: null, closedAt: null },
    }),
  );
  return settled(put(put(meter, "residents", [resident]), "notices", notices));
}
