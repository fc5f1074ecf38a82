import { fingerprintOf, isRepeat, typedDigits } from "../../mail/codes.ts";
import { type SqlContext, sameSecret } from "../../platform/index.ts";
import { openSealed } from "../row.ts";
import { expire } from "../transitions.ts";
import type { Outcome, Submitted } from "./action.ts";
import { saveTries } from "./request.ts";

const MOST_WRONG_NUMBERS = 2;

/** The refusal, if this request has a match code and what was typed is not it. */
export async function checkNumber(
  ctx: SqlContext,
  { request, typed = "", form }: Submitted,
): Promise<Outcome | undefined> {
  const { matchCode } = openSealed(ctx, request);
  if (!matchCode) return undefined;
  const number = typedDigits(typed, 2);
  if (!number) return { problem: "number-format" };
  if (sameSecret(number, matchCode)) return undefined;

  const lastSubmit = fingerprintOf(ctx, form, number);
  const wrongTries = request.challenge.wrongTries + (isRepeat(request.challenge, lastSubmit) ? 0 : 1);
  await saveTries(ctx, request, { wrongTries, lastSubmit });
  if (wrongTries < MOST_WRONG_NUMBERS) return { problem: "wrong-number" };
  await expire(ctx, request, "too-many-attempts", "customer");
  return {};
}
