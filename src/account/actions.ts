// The buttons that a meter has in the account.

import { withdrawAccess } from "../access/withdrawal.ts";
import { askForALook, moveOut, nameHousemate, takeNamingBack } from "../operations/household.ts";
import type { Context } from "../platform/context.ts";
import { hasKey } from "./meter-names.ts";
import { heldMeters } from "./meters.ts";
import { tickedOfHome } from "./moving-out.ts";
import { asCustomer, type Done } from "./sessions.ts";

type SessionId = string | undefined;

type Withdrawn = Done & { told?: boolean; hadEnded?: true };

/** `told` says that the company has a working webhook, to which the event is on its way. */
export function withdraw(outer: Context, sessionId: SessionId, ak: string): Promise<Withdrawn> {
  return asCustomer(
    outer,
    sessionId,
    async (ctx, { person }): Promise<Withdrawn> =>
      (await withdrawAccess(ctx, person.personId, ak)) ?? { problem: "gone" },
  );
}

/** Only someone with an address may say where they live, since only they can be told what comes of it. */
function atMeter(
  outer: Context,
  sessionId: SessionId,
  key: string,
  act: (ctx: Context, personId: string, mpxn: string) => Promise<Done>,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, { person }): Promise<Done> => {
    const meter = (await heldMeters(ctx, person)).find(({ mpxn }) => hasKey(ctx, mpxn, key));
    return meter && person.hasAddress ? act(ctx, person.personId, meter.mpxn) : { problem: "gone" };
  });
}

/** `also` has the keys of the home's other meters that they are leaving too. */
export function reportMoveOut(outer: Context, sessionId: SessionId, key: string, also: string[] = []): Promise<Done> {
  return atMeter(outer, sessionId, key, async (ctx, personId, mpxn) => {
    await moveOut(ctx, personId, mpxn, ...(await tickedOfHome(ctx, personId, mpxn, also)));
    return {};
  });
}

export function reportHousemate(outer: Context, sessionId: SessionId, key: string, typed: string): Promise<Done> {
  return atMeter(outer, sessionId, key, (ctx, personId, mpxn) => nameHousemate(ctx, personId, mpxn, typed));
}

export function retractHousemate(outer: Context, sessionId: SessionId, namingId: string): Promise<Done> {
  return asCustomer(outer, sessionId, (ctx, { person }) =>
    takeNamingBack(ctx, person.personId, namingId).then(() => ({})),
  );
}

export function reportStillHere(outer: Context, sessionId: SessionId, key: string): Promise<Done> {
  return atMeter(outer, sessionId, key, (ctx, personId, mpxn) => askForALook(ctx, personId, mpxn).then(() => ({})));
}
