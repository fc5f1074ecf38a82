// A company may reuse a record for the next tenant, and give it their address and their date on different days. All pure.

import { addSeconds, DAY, dateColumn } from "../platform/clock.ts";

export const HANDOVER_SECONDS = 30 * DAY;

/** When each was last changed, in milliseconds. `earlierDate` is the earliest move-in date that it lately had. */
export type RecentChanges = {
  addressAt?: number;
  dateAt?: number;
  earlierDate?: string;
  verificationAt?: number;
  moveOutAt?: number;
};

/** What one change does. `isAnother` says that the record comes to name someone else, or nobody. */
export type Edit = { isAnother: boolean; from: string; to: string; givesVerification: boolean; givesMoveOut: boolean };

/** `from` is the last tenant's date. Whatever did not come with the change was theirs, and is dropped. */
export type Handover = { from: string; keepsVerification: boolean; keepsMoveOut: boolean };

/** Whether an edit completes a handover, and if not, what to remember for the next. */
export function judgeEdit(
  earlier: RecentChanges,
  edit: Edit,
  time: Date,
): { recent: RecentChanges; handover?: Handover } {
  const now = time.getTime();
  const lately = (isNow: boolean, at?: number): number | undefined =>
    isNow ? now : at !== undefined && now - at <= HANDOVER_SECONDS * 1000 ? at : undefined;
  const addressAt = lately(edit.isAnother, earlier.addressAt);
  const dateAt = lately(edit.to !== edit.from, earlier.dateAt);
  const verificationAt = lately(edit.givesVerification, earlier.verificationAt);
  const moveOutAt = lately(edit.givesMoveOut, earlier.moveOutAt);
  const remembered = lately(false, earlier.dateAt) ? earlier.earlierDate : undefined;
  const from = remembered && remembered < edit.from ? remembered : edit.from;

  if (!addressAt || !dateAt || dateColumn(edit.to) <= addSeconds(dateColumn(from), HANDOVER_SECONDS))
    return { recent: { addressAt, dateAt, earlierDate: dateAt ? from : undefined, verificationAt, moveOutAt } };
  const cameWithIt = (at = 0): boolean => at >= Math.min(addressAt, dateAt);
  return {
    recent: {},
    handover: { from, keepsVerification: cameWithIt(verificationAt), keepsMoveOut: cameWithIt(moveOutAt) },
  };
}
