import { type Context, perService } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";

const countsOf = perService(() => ({ total: 0, byCaller: new Map<string, number>() }));

function busy(message: string): ApiError {
  return new ApiError("SRV001", message, { status: 503, retryAfter: 1 });
}

/** One request's place among those that this instance is working on. Beyond the limit, a queue would only grow. */
export type Place = { assignTo(duid: string): void; leave(): void };

export function takePlace(ctx: Context): Place {
  const counts = countsOf(ctx);
  const most = ctx.settings.maxRequestsInFlight;
  if (counts.total >= most) throw busy("The service is busy, and did nothing with this request. Try again shortly.");
  counts.total += 1;
  let held = true;
  let caller: string | undefined;
  return {
    assignTo(duid) {
      const own = counts.byCaller.get(duid) ?? 0;
      const share = Math.ceil(most / 2);
      if (own >= share)
        throw busy(`You have ${share} requests in progress, so nothing was done with this one. Send fewer at once.`);
      counts.byCaller.set(duid, own + 1);
      caller = duid;
    },
    leave() {
      if (!held) return;
      held = false;
      counts.total -= 1;
      if (caller) counts.byCaller.set(caller, (counts.byCaller.get(caller) ?? 1) - 1);
    },
  };
}
