// Anyone can ask for codes to my address, and use up its mail budget. Those codes reach me all the same, so a browser
// that asks at the limit may enter them. Strangers can then neither flood the mailbox nor lock its owner out.
import { type CodeSession, hashCode, type SentCode, typedDigits } from "../mail/codes.ts";
import { mailBudget } from "../mail/queue.ts";
import type { Budget } from "../platform/budgets.ts";
import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { type CodeWait, usedUp } from "./code-wait.ts";

const MOST_CODES = 5;
/** Anyone can post with a fresh cookie, so the oldest rows give way: for one address at its limit, and in all. */
export const MOST_WAITING_AT_LIMIT = 20;
export const MOST_SIGN_INS = 10_000;

export function signInBudget(ctx: Context, email: string): Budget {
  return mailBudget(ctx, "account", email);
}

function ownerOf(email: string): string {
  return `address ${email}`;
}

async function lockCodes(ctx: Context, email: string): Promise<{ addressHash: string; codes: SentCode[] }> {
  const { ids } = signInBudget(ctx, email);
  const [row] = await ctx.db.rows<{ addressHash: string; codes: SentCode[] }>(sql`
    SELECT address_hash AS "addressHash", codes FROM sign_in_codes WHERE address_hash = ANY (${ids}::text[])
    ORDER BY expires_at DESC LIMIT 1 FOR UPDATE`);
  return row ?? { addressHash: ids[0] ?? "", codes: [] };
}

/** The caller has charged the address's budget, and so holds its lock. */
export async function shareCode(ctx: Context, email: string, code: string, until: Date): Promise<void> {
  const { addressHash, codes } = await lockCodes(ctx, email);
  const added = { hash: hashCode(ctx, ownerOf(email), code), until: until.getTime(), nth: codes.length + 1 };
  const data = { codes: [...codes, added].slice(-MOST_CODES), expiresAt: until };
  await ctx.db.models.signInCodes.upsert({ where: { addressHash }, create: { ...data, addressHash }, update: data });
}

/** What a typed code is checked against: the browser's own codes, or at the limit the address's. */
export async function codesFor(ctx: Context, wait: CodeWait): Promise<CodeSession> {
  if (!wait.waitsOn || !wait.email) return wait;
  const { codes } = await lockCodes(ctx, wait.email);
  const newest = codes.at(-1);
  return newest ? { ...wait, owner: ownerOf(wait.email), codes, codeHash: newest.hash } : wait;
}

export async function useSharedCode(ctx: Context, email: string, typed: string): Promise<void> {
  const { addressHash, codes } = await lockCodes(ctx, email);
  const isTyped = ({ hash }: SentCode): boolean =>
    ctx.keyring.matches(hash, `code ${ownerOf(email)} ${typedDigits(typed, 6)}`);
  const data = { codes: codes.flatMap((sent) => (isTyped(sent) ? usedUp(ctx, [sent]) : sent)) };
  await ctx.db.models.signInCodes.updateMany({ where: { addressHash }, data });
}

/** Known and unknown addresses give way alike. Busy rows are left for the next post. */
export async function trimSignIns(ctx: Context, waitsOn: string | null): Promise<void> {
  await ctx.db.rows(sql`
    WITH waits AS (
      DELETE FROM sign_ins WHERE browser_hash = ANY (ARRAY(
        SELECT browser_hash FROM sign_ins WHERE browser_hash = ANY (
          ARRAY(SELECT browser_hash FROM sign_ins ORDER BY expires_at DESC OFFSET ${MOST_SIGN_INS} LIMIT 100) ||
          ARRAY(SELECT browser_hash FROM sign_ins WHERE waits_on = ${waitsOn}
            ORDER BY expires_at DESC OFFSET ${MOST_WAITING_AT_LIMIT}))
        FOR UPDATE SKIP LOCKED))),
    addresses AS (
      DELETE FROM sign_in_codes WHERE address_hash = ANY (ARRAY(
        SELECT address_hash FROM sign_in_codes WHERE address_hash = ANY (
          ARRAY(SELECT address_hash FROM sign_in_codes ORDER BY expires_at DESC OFFSET ${MOST_SIGN_INS} LIMIT 100))
        FOR UPDATE SKIP LOCKED))
      RETURNING address_hash)
    DELETE FROM budgets WHERE id = ANY (ARRAY(SELECT address_hash FROM addresses))`);
}
