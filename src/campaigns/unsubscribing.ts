// A customer stops one company's campaign mail. No consent changes, and a link that they already have still works.

import { companyNames } from "../data-users/accounts.ts";
import { addUnsubscribe, unsubscribesOf } from "../people/marks.ts";
import { audit, type Context, inTransaction, pluck } from "../platform/index.ts";
import { endUnsent } from "../reidentification/endings.ts";
import { unsentInCampaigns } from "../reidentification/finding.ts";
import { isKeyOf, tokenRefIn } from "../reidentification/unsubscribe-key.ts";
import { asLanguage, type Language } from "../text/index.ts";

export function unsubscribe(outer: Context, personId: string, duid: string): Promise<void> {
  return inTransaction(outer, async (ctx) => {
    if (!(await addUnsubscribe(ctx, personId, duid))) return;
    await audit(ctx, "customer", "account.unsubscribed", personId);
    await endUnsent(ctx, await unsentInCampaigns(ctx, personId, duid), "unsubscribed");
  });
}

type Linked = { personId: string; duid: string; language: Language | undefined };

/** Undefined once the request has been deleted, or its person erased. */
async function linkedBy(ctx: Context, key: string): Promise<Linked | undefined> {
  const row = await ctx.db.models.reidentification.findUnique({ where: { tokenRef: tokenRefIn(key) } });
  const [personId] = row?.personIds ?? [];
  // A company is given the secret of a passkey request, and could make its key.
  if (row?.method !== "magic-link" || !personId || !isKeyOf(row, key)) return undefined;
  if ((await ctx.db.models.person.count({ where: { personId } })) === 0) return undefined;
  return { personId, duid: row.duid, language: asLanguage(row.language ?? undefined) };
}

export type UnsubscribeView = { company: string; isStopped: boolean; language: Language | undefined };

export async function viewUnsubscribe(ctx: Context, key: string): Promise<UnsubscribeView | undefined> {
  const linked = await linkedBy(ctx, key);
  if (!linked) return undefined;
  const { personId, duid, language } = linked;
  const isStopped = pluck(await unsubscribesOf(ctx, personId), "duid").includes(duid);
  return { company: (await companyNames(ctx, [duid])).get(duid) ?? "", isStopped, language };
}

/** False if the link does not work. */
export async function unsubscribeByLink(ctx: Context, key: string): Promise<boolean> {
  const linked = await linkedBy(ctx, key);
  if (linked) await unsubscribe(ctx, linked.personId, linked.duid);
  return linked !== undefined;
}
