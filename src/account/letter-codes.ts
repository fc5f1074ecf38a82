// "I have a letter".

import { asksOf } from "../letters/asking.ts";
import { checkLetterCode } from "../letters/redeeming.ts";
import { homeProofOf } from "../occupancy/proofs.ts";
import { readMeters } from "../occupancy/store.ts";
import { proveHome } from "../operations/proving.ts";
import { type Context, inTransaction, MINUTE, sha256, spend, waitFor } from "../platform/index.ts";
import { requestAtLink, wasMissed } from "../reidentification/journey/letter.ts";
import { askerOf, type Visitor } from "./letter-asks.ts";
import type { Done } from "./sessions.ts";

/** `link` is the secret of the request that was waiting for this, if it is still open. */
export type Entered = Done & { link?: string; hasMissedRequest?: true };

async function requestAwaiting(ctx: Context, personId: string, homeKey: string): Promise<Entered> {
  const asks = (await asksOf(ctx, personId)).filter(({ home }) => home.key === homeKey);
  for (const { link } of asks)
    if (link && (await requestAtLink(ctx, link))?.personIds.includes(personId)) return { link };
  const link = asks[0]?.link;
  return link && (await wasMissed(ctx, link)) ? { hasMissedRequest: true } : {};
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
  const problem = code.problem
    ? code.problem
    : await inTransaction(outer, async (ctx) => {
        const unspent = await proveHome(ctx, code);
        if (!unspent) await spend(ctx, worked);
        return unspent;
      });
  if (problem && !(form && (await waitFor(outer, worked)) > 0)) return { problem: `letter-${problem}` };

  const meters = [...(await readMeters(outer, code.home.mpxns)).values()];
  if (!meters.some((meter) => homeProofOf(meter, personId))) return { problem: "letter-overtaken" };
  return visitor.link ? { link: visitor.link } : requestAwaiting(outer, personId, code.home.key);
}
