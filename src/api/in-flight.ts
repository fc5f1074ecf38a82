import { ApiError, type Context, perService, sameSecret } from "../platform/index.ts";

/** `shares` counts by Authorization header, which is known at once, and by DUID, since one may hold many tokens. */
const countsOf = perService(() => ({ total: 0, shares: new Map<string, number>() }));

function busy(message: string): ApiError {
  return new ApiError("SRV001", `${message} Nothing was done with this one. Wait for Retry-After, and send it again.`, {
    status: 503,
    retryAfter: 1,
  });
}

function overShare(ctx: Context, holder: string, held = 0): ApiError | undefined {
  const share = Math.ceil(ctx.settings.maxRequestsInFlight / 2);
  if (Math.max(countsOf(ctx).shares.get(holder) ?? 0, held) < share) return undefined;
  if (sameSecret(holder, `header Bearer ${ctx.settings.adminToken}`)) return undefined;
  return busy(`You have ${share} requests in progress, which is the most for one Data User.`);
}

/** Why there is no place for another request now. `held` is how many of this caller's were queued when it arrived. */
export function whyBusy(ctx: Context, authorization: string | undefined, held = 0): ApiError | undefined {
  if (countsOf(ctx).total >= ctx.settings.maxRequestsInFlight) return busy("We have too many requests in progress.");
  return authorization ? overShare(ctx, `header ${authorization}`, held) : undefined;
}

/** One request's place among those that this instance is working on. */
export type Place = { assignTo(duid: string): void; leave(): void };

export function takePlace(ctx: Context, authorization: string | undefined): Place {
  const refusal = whyBusy(ctx, authorization);
  if (refusal) throw refusal;
  const counts = countsOf(ctx);
  const holders: string[] = [];
  const count = (holder: string, change: 1 | -1): void => {
    const held = (counts.shares.get(holder) ?? 0) + change;
    if (held > 0) counts.shares.set(holder, held);
    else counts.shares.delete(holder);
  };
  const hold = (holder: string): void => {
    holders.push(holder);
    count(holder, 1);
  };
  counts.total += 1;
  if (authorization) hold(`header ${authorization}`);
  let left = false;
  return {
    assignTo(duid) {
      const over = overShare(ctx, duid);
      if (over) throw over;
      hold(duid);
    },
    leave() {
      if (left) return;
      left = true;
      counts.total -= 1;
      for (const holder of holders) count(holder, -1);
    },
  };
}
