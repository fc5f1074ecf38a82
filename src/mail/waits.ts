import type { Job } from "../outbox/jobs.ts";
import { HOUR } from "../platform/clock.ts";
import type { Fault } from "./refusals.ts";

const FIRST_WAIT_SECONDS = 5;
const LONGEST_WAIT_SECONDS = 4 * HOUR;
/** A mail that has failed this often, and fails again while others get through, is its own problem whatever the words. */
const TRIES_WITH_THE_REST = 4;

type Failure = { fault: Fault; mayBeTheMail: boolean; isProbe: boolean };

/** The seconds that a mail waits by itself, or undefined if all mail is to back off. */
export function waitAlone(
  { attempts, createdAt, expiresAt }: Pick<Job, "attempts" | "createdAt" | "expiresAt">,
  now: Date,
  { fault, mayBeTheMail, isProbe }: Failure,
): number | undefined {
  const ownFailures = fault === "recipient" ? attempts : attempts - TRIES_WITH_THE_REST;
  if (fault === "sender" && (!mayBeTheMail || isProbe || ownFailures < 0)) return undefined;
  // Its tries as a probe count too, and they came quickly.
  const byAge = Math.max(FIRST_WAIT_SECONDS, (2 * (now.getTime() - createdAt.getTime())) / 1000);
  const left = expiresAt ? Math.max(0, expiresAt.getTime() - now.getTime()) / 1000 : LONGEST_WAIT_SECONDS;
  return Math.min(FIRST_WAIT_SECONDS * 2 ** ownFailures, byAge, left, LONGEST_WAIT_SECONDS);
}
