// SNS's requests to confirm a subscription. We open no URL that an event names, so they are kept for the operator.

import { addSeconds, type Context, DAY, readFact, writeFact } from "../platform/index.ts";
import type { Subscription } from "./ses.ts";

const FACT = "sns-subscriptions";
const MOST_KEPT = 5;
/** How long SNS's link works. */
const LASTS_SECONDS = 2 * DAY;

type Kept = Subscription & { askedAt: string };

/** Newest first. */
export async function askedSubscriptions(ctx: Context): Promise<Kept[]> {
  const kept = JSON.parse((await readFact(ctx, FACT)) ?? "[]") as Kept[];
  return kept.filter(({ askedAt }) => addSeconds(new Date(askedAt), LASTS_SECONDS) > ctx.clock.now());
}

export async function keepSubscription(ctx: Context, asked: Subscription): Promise<void> {
  const others = (await askedSubscriptions(ctx)).filter(({ topic }) => topic !== asked.topic);
  const kept = [{ ...asked, askedAt: ctx.clock.now().toISOString() }, ...others].slice(0, MOST_KEPT);
  await writeFact(ctx, FACT, JSON.stringify(kept));
  ctx.log.warn(asked, "Amazon SNS asks you to confirm a subscription: see Bounces in the console");
}
