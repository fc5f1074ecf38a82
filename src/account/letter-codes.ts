// "I have a letter".

import { asksOf } from "../letters/asking.ts";
import { checkLetterCode } from "../letters/redeeming.ts";
import { homeProofOf } from "../occupancy/proofs.ts";
import { readMeters } from "../occupancy/store.ts";
import { proveHome } from "../operations/proving.ts";
import { type Context, inTransaction, MINUTE, sha256, spend, waitFor } from "../platform/index.ts";
import { requestAtLink } from "../reidentification/journey/letter.ts";
import { askerOf, type Visitor } from "./letter-asks.ts";
import type { Done } from "./sessions.ts";

/** `link` is the secret of the request that was waiting for this, if it is still open. */
export type Entered = Done & { link?: string };

async function linkAwaiting(ctx: Context, personId: string, homeKey: string): Promise<string | undefined> {
  for (const { link, home } of await asksOf(ctx, personId))
    if (link && home.key === homeKey && (await requestAtLink(ctx, link))?.personIds.includes(personId)) return link;
  return undefined;
}

/** `form` is random for each drawing of the page, so the second tap of a double tap goes where the first did. */
export async function enterLetterCode(
  outer: Context,
  visitor: Visitor,
  typed: string,
  form?: string,
): Promise<Entered> {
  const personId = (await askerOf(outer, visitor))?.personId;
  if (!personId) return { problem: "signed-out" };
  const code = await checkLetterCode(outer, personId, typed);
  if (!code.home) return { problem: `letter-${code.problem}` };
  const worked = { ids: [`form ${sha256(`${personId} ${form}`)}`], limit: 1, periodSeconds: MINUTE };
  const isProved =
    !code.problem &&
    (await inTransaction(outer, async (ctx) => {
      const isNew = await proveHome(ctx, code);
      if (isNew) await spend(ctx, worked);
      return isNew;
    }));
  if (!isProved && !(form && (await waitFor(outer, worked)) > 0)) return { problem: "letter-used" };

  const meters = [...(await readMeters(outer, code.home.mpxns)).values()];
  if (!meters.some((meter) => homeProofOf(meter, personId))) return { problem: "letter-overtaken" };
  return { link: visitor.link ?? (await linkAwaiting(outer, personId, code.home.key)) };
}
