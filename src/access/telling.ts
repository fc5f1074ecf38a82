// When a customer is mailed about what a company has done to their consent.

import type { Occupant } from "../identity/meter.ts";
import type { Email } from "../mail/email.ts";
import { isCurrent } from "../occupancy/currency.ts";
import { readMeter } from "../occupancy/store.ts";
import { tell } from "../people/telling.ts";
import { type SqlContext, sql } from "../platform/index.ts";
import type { Language } from "../text/index.ts";
import { type Consent, registeredAgainEmail, widenedEmail } from "./emails.ts";
import type { AccessRecord, Grant } from "./store.ts";
import { withoutReference } from "./terms.ts";
import type { Widening } from "./widening.ts";
import { withdrawalsFrom } from "./withdrawal.ts";

/** `occasion` names the customer's last act, after which the same terms are news again. */
type News = { duid: string; consent: Consent; occasion: string; write(language: Language): Email };

/**
 * Unless it is just what they last heard. No budget limits these mails, since using one up would hide a change, so this
 * is what keeps a company's looping program from flooding its customer.
 */
async function tellOnce(ctx: SqlContext, personId: string, { duid, consent, occasion, write }: News): Promise<void> {
  const event = { ...consent.terms["access-event"], "registered-at": undefined };
  const terms = JSON.stringify(withoutReference({ ...consent.terms, "access-event": event }));
  const id = ctx.keyring.hash(`consent-mail ${duid} ${consent.mpxns} ${personId}`);
  const changed = await ctx.db.rows(sql`
    INSERT INTO last_consent_mails AS m (id, news, sent_at)
    VALUES (${id}, ${ctx.keyring.hash(`${id} ${occasion} ${terms}`)}, ${ctx.clock.now()})
    ON CONFLICT (id) DO UPDATE SET news = excluded.news, sent_at = excluded.sent_at WHERE m.news <> excluded.news
    RETURNING id`);
  // Not tied to an identity record, or erasing that record would drop the mail.
  if (changed.length > 0) await tell(ctx, personId, write, { duid });
}

/** `tokenRef` was spent on the change, if any was. */
export async function tellOfWidening(
  ctx: SqlContext,
  { personId, duid, agreed }: AccessRecord,
  consent: Consent,
  changes: Widening[],
  tokenRef?: string,
): Promise<void> {
  const write = (language: Language): Email => widenedEmail(language, consent, changes, tokenRef !== undefined);
  if (personId) await tellOnce(ctx, personId, { duid, consent, occasion: `widened ${tokenRef ?? agreed?.at}`, write });
}

/**
 * For a consent on the company's own word, where someone withdrew from it. A record with no address may be anyone's, so
 * leaving the address out must not keep the news from whoever withdrew and still lives there.
 */
export async function tellIfWithdrawn(ctx: SqlContext, record: Grant, on: Occupant, consent: Consent): Promise<void> {
  const { duid, mpxn } = record;
  const lastOfEach = new Map((await withdrawalsFrom(ctx, { duid, mpxn })).map((each) => [each.personId, each.ak]));
  const meter = lastOfEach.size > 0 && !on.personId ? await readMeter(ctx, mpxn) : undefined;
  for (const [personId, ak] of lastOfEach) {
    const isTheirs = personId === record.personId;
    if (!personId || !(isTheirs || (meter && isCurrent(meter, personId)))) continue;
    const write = (language: Language): Email => registeredAgainEmail(language, consent, isTheirs);
    await tellOnce(ctx, personId, { duid, consent, occasion: `withdrew ${ak}`, write });
  }
}
