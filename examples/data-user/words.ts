// The API's messages are for engineers. These are what a customer reads.
import { ConsentIdError, type Reason } from "consent-id-client";
import { NotAMeter } from "./renewals.ts";

export function wordsForError(error: unknown): string {
  if (error instanceof NotAMeter) {
    return error.index === 0
      ? "Check your meter number. It is on your bill: 13 digits for electricity, or 6 to 10 for gas."
      : "Check your gas number, or leave it empty. It is on your gas bill, and has 6 to 10 digits.";
  }
  switch (error instanceof ConsentIdError ? error.code : undefined) {
    case "NOT001":
      return "We could not find who lives at that meter. Check the number against your bill.";
    case "VAL002":
      return "We have no email address for that meter. If you have a passkey, use that.";
    case "VAL003":
      return "You do not have a passkey yet. Set one up, or ask for a link by email.";
    case "RATE001":
      return "We cannot send another email just now. Use one that you already have, or try again in 15 minutes.";
    default:
      return "Something went wrong on our side. Try again in a minute.";
  }
}

export function wordsForEmailError(error: unknown): string {
  const isMistyped = error instanceof ConsentIdError && error.code === "VAL001";
  return isMistyped ? "Check your email address. It should look like name@example.com." : wordsForError(error);
}

const endings: Record<Reason, string> = {
  "timed-out": "The time to answer ran out.",
  declined: "We were told that this request did not come from you, so we have stopped it.",
  refused: "You chose not to agree. Any consent that you gave before runs until its end date.",
  cancelled: "You stopped before the end. You can try another way.",
  superseded: "You have already answered another of our emails.",
  "too-many-attempts": "There were too many wrong tries.",
  "record-ended": "The details held for this meter changed while we were waiting.",
  undeliverable: "Our email could not be delivered. If you have a passkey, use that.",
};

export function wordsForEnding(reason: Reason | null): string {
  return (reason && endings[reason]) || "The request ended before you had agreed.";
}
