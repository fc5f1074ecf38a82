import { reasonAgainst } from "../access/check.ts";
import { consentsOf } from "../access/withdrawal.ts";
import { requireDataUser } from "../data-users/accounts.ts";
import { hasHomes } from "../directory/store.ts";
import { homeEmail } from "../occupancy/emails.ts";
import { amend, type Meter } from "../occupancy/household.ts";
import { saveMeter } from "../occupancy/store.ts";
import { changeHousehold } from "../operations/home.ts";
import { tell } from "../people/telling.ts";
import { type Context, pluck } from "../platform/index.ts";
import { catalogues } from "../text/index.ts";

/** Mails whoever has been displaced for a day, once, if that is what stops a consent of theirs. */
export async function tellOfPauses(outer: Context): Promise<void> {
  const where = { pauseMailAt: { lte: outer.clock.now() } };
  const due = await outer.db.models.resident.findMany({ where, select: { mpxn: true }, take: 1000 });
  for (const mpxn of new Set(pluck(due, "mpxn"))) {
    await changeHousehold(outer, mpxn, async (ctx, meter) => {
      const residents = meter.residents.filter(({ pauseMailAt }) => pauseMailAt && new Date(pauseMailAt) <= meter.now);
      await saveMeter(ctx, amend(meter, "residents", residents, { pauseMailAt: null }));
      for (const { personId } of residents) await tellIfPaused(ctx, meter, personId);
    }).catch((error: unknown) => outer.log.warn({ error }, "a pause was not announced, and will be next time"));
  }
}

async function tellIfPaused(ctx: Context, meter: Meter, personId: string): Promise<void> {
  const companies = new Set<string>();
  for (const grant of await consentsOf(ctx, personId, { mpxn: meter.mpxn })) {
    if (grant.customerConfirmed === "none") continue;
    const holder = await requireDataUser(ctx, grant.duid);
    if (reasonAgainst(meter, grant, holder) === "occupant-left") companies.add(holder.displayName);
  }
  if (companies.size === 0) return;
  const offersLetter = await hasHomes(ctx);
  await tell(ctx, personId, (language) => {
    const { pausedEmail, account: button } = catalogues[language].occupancy;
    const facts = [{ label: pausedEmail.companies, values: [...companies] }];
    const { movedOut, stillHere, orProve, after } = pausedEmail;
    const ways = [movedOut, offersLetter ? orProve : stillHere, ...after];
    return homeEmail(ctx, language, { ...pausedEmail, button, after: ways }, { meter, personId, facts });
  });
}
