// When answering one request answers another of the same campaign, so that a reminder is just another start.

import { metersOf } from "../access/consent-request.ts";
import type { SqlContext } from "../platform/context.ts";
import { openInCampaign } from "./finding.ts";
import { methodTable } from "./methods.ts";
import { type JourneyRow, openTerms } from "./row.ts";
import { expireAll } from "./transitions.ts";

/** `byAddress` says that it was started with no meter. */
type Request = JourneyRow & { byAddress?: boolean };

/**
 * Whether `other` asks nothing that `answered` did not. Dates are left out, since a reminder's terms are often made anew.
 * A request with no meter is answered only by another like it, or its ending would tell the company the address of
 * whoever answered at a meter.
 */
function covers(ctx: SqlContext, answered: Request, other: Request): boolean {
  if (other.mpxn === null && answered.mpxn !== null && !answered.byAddress) return false;
  const meters = metersOf(answered.mpxn, answered);
  if (metersOf(other.mpxn, other).some((mpxn) => !meters.includes(mpxn))) return false;
  const [given, asked] = [answered, other].map((request) => openTerms(ctx, request)?.terms.processing);
  if (!asked) return true;
  return given?.purpose === asked.purpose && asked["data-types"].every((type) => given["data-types"].includes(type));
}

export async function supersedeOthers(ctx: SqlContext, confirmed: Request, personId: string): Promise<void> {
  if (confirmed.campaign === null) return;
  const others = await openInCampaign(ctx, confirmed, [personId]);
  const answered = others.filter((other) => covers(ctx, confirmed, other));
  await expireAll(ctx, answered, "superseded", "service");
}

/**
 * Saying no to more is not saying no to less, so only the very same question is answered. And only a link says who
 * answered: a company can open the passkey pages itself.
 */
export async function supersedeAfterNo(ctx: SqlContext, refused: JourneyRow): Promise<void> {
  const isLink = ({ method }: JourneyRow): boolean => methodTable[method].mailsLink;
  if (refused.campaign === null || !isLink(refused)) return;
  const others = await openInCampaign(ctx, refused, refused.personIds);
  const same = others.filter((other) => isLink(other) && covers(ctx, refused, other) && covers(ctx, other, refused));
  await expireAll(ctx, same, "superseded", "service");
}
