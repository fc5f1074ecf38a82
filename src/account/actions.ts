// The buttons that a meter has in the account.
import { withdrawAccess } from "../access/withdrawal.ts";
import { askForALook, moveOut, nameHousemate, takeNamingBack } from "../lifecycle/household.ts";
import type { Context } from "../platform/context.ts";
import { hasKey } from "./meter-names.ts";
import { heldMeters } from "./meters.ts";
import { asCustomer, type Done } from "./sessions.ts";

type SessionId = string | undefined;

/** `told` says that the company has a working webhook, to which the event is on its way. */
export function withdraw(outer: Context, sessionId: SessionId, ak: string): Promise<Done & { told?: boolean }> {
  return asCustomer(
    outer,
    sessionId,
    async (ctx, { customer }): Promise<Done & { told?: boolean }> =>
      (await withdrawAccess(ctx, customer, ak)) ?? { problem: "gone" },
  );
}

/** Only a person may say where they live, and a record's passkey is not one. */
function asPerson(
  outer: Context,
  sessionId: SessionId,
  act: (ctx: Context, email: string) => Promise<Done>,
): Promise<Done> {
  return asCustomer(
    outer,
    sessionId,
    async (ctx, { customer }): Promise<Done> =>
      "person" in customer ? act(ctx, customer.person.email) : { problem: "gone" },
  );
}

function atMeter(
  outer: Context,
  sessionId: SessionId,
  key: string,
  act: (ctx: Context, email: string, mpxn: string) => Promise<Done>,
): Promise<Done> {
  return asCustomer(outer, sessionId, async (ctx, { customer }): Promise<Done> => {
    const meter = (await heldMeters(ctx, customer)).find(({ mpxn }) => hasKey(ctx, mpxn, key));
    return meter && "person" in customer ? act(ctx, customer.person.email, meter.mpxn) : { problem: "gone" };
  });
}

export function reportMoveOut(outer: Context, sessionId: SessionId, key: string): Promise<Done> {
  return atMeter(outer, sessionId, key, (ctx, email, mpxn) => moveOut(ctx, email, mpxn).then(() => ({})));
}

export function reportHousemate(outer: Context, sessionId: SessionId, key: string, typed: string): Promise<Done> {
  return atMeter(outer, sessionId, key, (ctx, email, mpxn) => nameHousemate(ctx, email, mpxn, typed));
}

export function retractHousemate(outer: Context, sessionId: SessionId, namingId: string): Promise<Done> {
  return asPerson(outer, sessionId, (ctx, email) => takeNamingBack(ctx, email, namingId).then(() => ({})));
}

export function reportStillHere(outer: Context, sessionId: SessionId, key: string): Promise<Done> {
  return atMeter(outer, sessionId, key, (ctx, email, mpxn) => askForALook(ctx, email, mpxn).then(() => ({})));
}
