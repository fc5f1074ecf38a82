// One question serves for several newcomers, or a company could ask it again with each mailbox that it has. All pure.

import { DAY } from "../platform/clock.ts";
import { latestRecordsOf } from "./currency.ts";
import { drop, type Meter, NOTICE_SECONDS, type Notice, put } from "./household.ts";
import { stanceOf } from "./incumbents.ts";

/** How long an objection also holds against other newcomers of the same company's. */
const OBJECTION_SECONDS = 90 * DAY;

/**
 * A notice that joins another takes its `sentAt`, and so its link, deadline and answer. One about a passkey stands alone,
 * or "That was me" would vouch for more than one.
 */
export function isSameQuestion(a: Notice, b: Notice): boolean {
  const isShared = a.personId !== null && a.personId === b.personId && a.kind === "person" && b.kind === "person";
  return a.id === b.id || (isShared && Date.parse(a.sentAt) === Date.parse(b.sentAt));
}

/** Whether its incumbent has already been asked. */
export function hasJoined(meter: Meter, notice: Notice): boolean {
  return meter.notices.some((other) => other.id !== notice.id && isSameQuestion(notice, other));
}

function noticesThatAre(meter: Meter, stance: "awaited" | "objects"): Notice[] {
  const newcomers = new Map(meter.residents.map(({ id, personId }) => [id, personId]));
  return meter.notices.filter(
    (notice) =>
      notice.personId &&
      notice.kind === "person" &&
      !notice.closedAt &&
      stanceOf(meter, notice, newcomers.get(notice.newcomerId) ?? "") === stance,
  );
}

export function openNotices(meter: Meter): Notice[] {
  return noticesThatAre(meter, "awaited");
}

/** Others' recent objections to a newcomer of a company that gives this person's date. One for each objector. */
export function objectionsAgainst(meter: Meter, personId: string): Notice[] {
  const companies = new Set(latestRecordsOf(meter, personId).map(({ duid }) => duid));
  const listedAt = new Map(meter.disputes.map(({ noticeId, createdAt }) => [noticeId, Date.parse(createdAt)]));
  const since = meter.now.getTime() - OBJECTION_SECONDS * 1000;
  const isRecent = (objection: Notice): boolean => {
    // Those that joined it were listed later, and do not start its days again.
    const times = meter.notices.flatMap((each) => (isSameQuestion(objection, each) && listedAt.get(each.id)) || []);
    return Math.min(...times, Date.parse(objection.sentAt) + NOTICE_SECONDS * 1000) > since;
  };
  const held = noticesThatAre(meter, "objects").filter(
    (objection) => objection.personId !== personId && companies.has(objection.duid) && isRecent(objection),
  );
  return [...new Map(held.map((objection) => [objection.personId, objection])).values()];
}

/** An answer is to every newcomer whom its question covers. */
export function shareAnswers(meter: Meter): Meter {
  const answered = meter.notices.filter(({ answer }) => answer);
  const shared = meter.notices.flatMap((notice) => {
    const given = notice.answer || notice.closedAt ? undefined : answered.find((each) => isSameQuestion(notice, each));
    return given ? { ...notice, answer: given.answer } : [];
  });
  return put(meter, "notices", shared);
}

/** The row whose link was mailed is kept for as long as any that joined it, in the place of one of them. */
export function dropNotices(before: Meter, isGone: (notice: Notice) => boolean): Meter {
  let meter = before;
  for (const mailed of before.notices.filter((notice) => notice.tokenHash && isGone(notice))) {
    const heir = meter.notices.find((notice) => !isGone(notice) && isSameQuestion(mailed, notice));
    if (!heir) continue;
    meter = put(meter, "notices", [{ ...heir, id: mailed.id, tokenHash: mailed.tokenHash }]);
    meter = drop(meter, "notices", ({ id }) => id === heir.id);
  }
  return drop(meter, "notices", isGone);
}
