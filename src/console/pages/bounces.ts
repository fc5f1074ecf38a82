import { listHolds } from "../../campaigns/holds.ts";
import { AMONG_MAILS, MOST_BOUNCES } from "../../mail/holding.ts";
import { askedSubscriptions } from "../../mail-events/subscriptions.ts";
import type { Context } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { companyOf } from "../../staff/permissions.ts";
import { PAGE_SIZE, type Params } from "../params.ts";
import { subjectsOf } from "./page.ts";

export async function bounces(ctx: Context, member: Member, params: Params) {
  const duid = companyOf(member, params.company);
  // The API never says who marked a mail as spam. To a company, that is one more way to unsubscribe.
  const kinds: string[] = ["bounced", "returned", ...(member.duid ? [] : ["complained"])];
  const mails = await ctx.db.models.mailDelivery.findMany({
    where: { campaignOf: duid, eventAt: { not: null }, events: { hasSome: kinds } },
    orderBy: { eventAt: "desc" },
    take: PAGE_SIZE,
  });
  return {
    subjects: subjectsOf(duid),
    duid,
    limit: { bounced: MOST_BOUNCES, mails: AMONG_MAILS },
    holds: await listHolds(ctx, duid),
    // A company is not told what a mail server said of an address.
    events: mails.map(({ eventAt, events, eventStatus, tokenRef, campaignOf }) => ({
      ...{ at: eventAt, kind: events.findLast((kind) => kinds.includes(kind)) as string, tokenRef, campaignOf },
      status: member.duid ? null : eventStatus,
    })),
    isConnected: member.duid !== null || ctx.settings.mailEventsToken !== undefined,
    subscriptions: member.role === "operator" ? await askedSubscriptions(ctx) : [],
  };
}
