// What waits on an operator, for Today.

import { countWaiting } from "../../letters/store.ts";
import { relayStates } from "../../mail/relay-state.ts";
import { heldLanes } from "../../outbox/holds.ts";
import type { Context } from "../../platform/context.ts";

/** With `duid`, only what is that company's: whether its campaign mail is held. */
export async function needsOf(ctx: Context, duid: string | undefined) {
  const held = (await heldLanes(ctx, duid)).length;
  if (duid) return { held, relays: [], letters: 0, lettersSince: null };
  const { letters, since: lettersSince } = await countWaiting(ctx);
  const relays = (await relayStates(ctx)).flatMap(({ name, since, answer }) =>
    since ? { name, since, answer: answer ?? "" } : [],
  );
  return { held, relays, letters, lettersSince };
}
