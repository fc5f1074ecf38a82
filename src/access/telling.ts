// When a customer is mailed about what a company has done to their consent.

import type { Occupant } from "../identity/meter.ts";
import { announce } from "../mail/queue.ts";
import { isCurrent } from "../occupancy/currency.ts";
import { occupancyOf } from "../occupancy/rule.ts";
import { readMeter } from "../occupancy/store.ts";
import { settlesByOf } from "../occupancy/waiting.ts";
import { personById } from "../people/store.ts";
import { tell } from "../people/telling.ts";
import { pluck, type SqlContext } from "../platform/index.ts";
import { arrivalAt } from "./arrival-words.ts";
import { type Consent, recordedEmail, registeredAgainEmail, widenedEmail } from "./emails.ts";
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
 * For access that no customer has just consented to, where someone withdrew from that company. Whoever withdrew and still
 * lives there is also told if the record has no address, and so may be anyone's, or if the basis needs nobody's consent.
 */
export async function tellIfWithdrawn(ctx: SqlContext, record: Grant, on: Occupant, consent: Consent): Promise<void> {
  const { duid, mpxn } = record;
  const withdrawers = new Set(pluck(await withdrawalsFrom(ctx, { duid, mpxn }), "personId"));
  const meter = withdrawers.size > 0 && !(on.personId && record.wasConsent) ? await readMeter(ctx, mpxn) : undefined;
  for (const personId of withdrawers) {
    const isTheirs = personId === record.personId;
    if (personId && (isTheirs || (meter && isCurrent(meter, personId))))
      await tell(ctx, personId, (language) => registeredAgainEmail(language, consent, isTheirs), { duid });
  }
}

/** The copy of a consent that was made from a plain token-ref. Each takes a confirmation, so no daily limit hides one. */
export async function mailTerms(ctx: SqlContext, { personId, duid, mpxn }: Grant, consent: Consent): Promise<void> {
  const person = personId ? await personById(ctx, personId) : undefined;
  if (!person?.email) return;
  const meter = await readMeter(ctx, mpxn);
  const occupancy = occupancyOf(meter, person.personId);
  const arrival = arrivalAt([{ mpxn, occupancy }], settlesByOf(meter, person.personId));
  await announce(ctx, person.email, recordedEmail(person.language ?? "en", { ...consent, arrival }), undefined, duid);
}
