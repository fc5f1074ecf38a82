import { type Budget, refund, spend, waitFor } from "../platform/budgets.ts";
import { DAY } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";

export const MOST_WRONG_CODES = 5;

/** Typed or pasted digits, without the spaces and dashes that come with them. Undefined unless there are `length`. */
export function typedDigits(typed: string, length: number): string | undefined {
  const digits = typed.normalize("NFKC").replace(/[\s\p{Pd}\p{Cf}]/gu, "");
  return /^\d+$/.test(digits) && digits.length === length ? digits : undefined;
}

/** `owner` is the session that the code belongs to, so it is good nowhere else. */
export function hashCode(ctx: SqlContext, owner: string, code: string): string {
  return ctx.keyring.hash(`code ${owner} ${code}`);
}

function wrongCodeBudget(ctx: SqlContext, email: string): Budget {
  return { ids: ctx.keyring.hashes(`wrong-codes ${email}`), limit: 10, periodSeconds: DAY };
}

export async function codesArePaused(ctx: SqlContext, email: string): Promise<boolean> {
  return (await waitFor(ctx, wrongCodeBudget(ctx, email))) > 0;
}

/** The try is counted first and given back if it was right, so guesses made in parallel all count. */
export async function tryCode(
  ctx: SqlContext,
  sent: { owner: string; email: string; codeHash: string },
  code: string,
): Promise<"right" | "wrong" | "paused"> {
  const budget = wrongCodeBudget(ctx, sent.email);
  if (!(await spend(ctx, budget))) return "paused";
  if (!ctx.keyring.matches(sent.codeHash, `code ${sent.owner} ${code}`)) return "wrong";
  await refund(ctx, budget);
  return "right";
}
