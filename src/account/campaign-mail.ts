// The account's switch for each company's campaign mail.

import { unsubscribe } from "../campaigns/unsubscribing.ts";
import { companyNames } from "../data-users/accounts.ts";
import { dropUnsubscribe, unsubscribesOf } from "../people/marks.ts";
import { audit, type Context, pluck } from "../platform/index.ts";
import { campaignersOf } from "../reidentification/finding.ts";
import { asCustomer, type Done, findSession } from "./sessions.ts";

export type Sender = { duid: string; company: string; stoppedAt: Date | null };

/** The companies that they have stopped, and those whose campaigns have asked them something. */
export async function sendersTo(ctx: Context, personId: string): Promise<Sender[]> {
  const stopped = new Map((await unsubscribesOf(ctx, personId)).map(({ duid, since }) => [duid, since]));
  const names = await companyNames(ctx, [...stopped.keys(), ...(await campaignersOf(ctx, personId))]);
  return [...names]
    .map(([duid, company]) => ({ duid, company, stoppedAt: stopped.get(duid) ?? null }))
    .sort((a, b) => a.company.localeCompare(b.company) || a.duid.localeCompare(b.duid));
}

export async function campaignSenders(ctx: Context, sessionId: string | undefined): Promise<Sender[]> {
  const session = await findSession(ctx, sessionId);
  return session ? sendersTo(ctx, session.person.personId) : [];
}

export function switchCampaignMail(
  outer: Context,
  sessionId: string | undefined,
  duid: string,
  isWanted: boolean,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, { person: { personId } }): Promise<Done> => {
    // A second tap on "back on" finds a company that is no longer listed, and has nothing to do.
    if (!pluck(await sendersTo(ctx, personId), "duid").includes(duid)) return isWanted ? {} : { problem: "gone" };
    if (!isWanted) await unsubscribe(ctx, personId, duid);
    else if (await dropUnsubscribe(ctx, personId, duid)) await audit(ctx, "customer", "account.resubscribed", personId);
    return {};
  });
}
