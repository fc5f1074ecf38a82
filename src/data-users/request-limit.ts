import { ApiError, type Context, draw, MINUTE, perService } from "../platform/index.ts";
import type { DataUser } from "./accounts.ts";

/** This instance's share of one Data User's minute. `last` says that the shared budget has nothing more to give. */
type Share = { limit: number; left: number; last: boolean; resetsAt: Date; refilling?: Promise<void> };

const sharesOf = perService(() => new Map<string, Share>());

/**
 * Counts a request against the account's own limit, or else REQUESTS_PER_MINUTE. Instances draw on the shared budget 1% at
 * a time, so the limit is never passed, and few requests wait for the database.
 */
export async function countRequest(ctx: Context, { duid, requestsPerMinute }: DataUser): Promise<void> {
  const limit = requestsPerMinute ?? ctx.settings.requestsPerMinute;
  const known = sharesOf(ctx).get(duid);
  const share: Share = known?.limit === limit ? known : { limit, left: 0, last: false, resetsAt: new Date(0) };
  sharesOf(ctx).set(duid, share);
  for (;;) {
    const wait = (share.resetsAt.getTime() - ctx.clock.now().getTime()) / 1000;
    if (wait > 0 && share.left > 0) {
      share.left -= 1;
      return;
    }
    if (wait > 0 && share.last) {
      const retryAfter = Math.ceil(wait);
      throw new ApiError(
        "RATE001",
        `Over the limit of ${limit} requests a minute. Try again in ${retryAfter} seconds.`,
        {
          retryAfter,
        },
      );
    }
    share.refilling ??= refill(ctx, duid, share).finally(() => {
      share.refilling = undefined;
    });
    await share.refilling;
  }
}

async function refill(ctx: Context, duid: string, share: Share): Promise<void> {
  const { limit } = share;
  const block = Math.min(Math.ceil(limit / 100), 1000);
  const row = await draw(ctx, `requests ${duid}`, block, MINUTE);
  share.left = Math.max(0, Math.min(block, limit - (row.used - block)));
  share.last = row.used >= limit;
  share.resetsAt = row.resetsAt;
}
