// When a customer is mailed about what a company has done to their consent.

import type { Occupant } from "../identity/meter.ts";
import { isCurrent } from "../occupancy/currency.ts";
import { readMeter } from "../occupancy/store.ts";
import { tell } from "../people/telling.ts";
import { pluck, type SqlContext } from "../platform/index.ts";
import { type Consent, registeredAgainEmail, widenedEmail } from "./emails.ts";
import type { Grant } from "./store.ts";
import type { Widening } from "./widening.ts";
import { withdrawalsFrom } from "./withdrawal.ts";

/** `identified`: a token-ref was spent on the change. */
export function tellOfWidening(
  ctx: SqlContext,
  { personId, duid }: Grant,
  consent: Consent,
  changes: Widening[],
  identified: boolean,
): Promise<void> {
  // Not tied to an identity record, or erasing that record would drop the mail.
  return tell(ctx, personId, (language) => widenedEmail(language, consent, changes, identified), { duid });
}

/**
 * For a consent on the company's own word, where someone withdrew from it. A record with no address may be anyone's, so
 * leaving the address out must not keep the news from whoever withdrew and still lives there.
 */
export async function tellIfWithdrawn(ctx: SqlContext, record: Grant, on: Occupant, consent: Consent): Promise<void> {
  const { duid, mpxn } = record;
  const withdrawers = new Set(pluck(await withdrawalsFrom(ctx, { duid, mpxn }), "personId"));
  const meter = withdrawers.size > 0 && !on.personId ? await readMeter(ctx, mpxn) : undefined;
  for (const personId of withdrawers) {
    const isTheirs = personId === record.personId;
    if (personId && (isTheirs || (meter && isCurrent(meter, personId))))
      await tell(ctx, personId, (language) => registeredAgainEmail(language, consent, isTheirs), { duid });
  }
}
