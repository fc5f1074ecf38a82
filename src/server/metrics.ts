import type { Labels } from "../api/answer.ts";
import { requireOperator } from "../api/authentication.ts";
import { bearerToken } from "../api/credentials.ts";
import { errorReply, toResponse } from "../api/replies.ts";
import { measureLetters } from "../letters/measure.ts";
import { measureRelays } from "../mail/relay-state.ts";
import { measureOutbox } from "../outbox/jobs.ts";
import { type Context, sameSecret } from "../platform/index.ts";

/** /metrics. It still answers while the database is away, which is when it is most wanted. */
export async function scrape(ctx: Context, request: Request): Promise<Response> {
  try {
    const { metricsToken } = ctx.settings;
    const token = bearerToken(request, "the service's METRICS_TOKEN or ADMIN_TOKEN");
    if (!metricsToken || !sameSecret(token, metricsToken)) await requireOperator(ctx, request);
  } catch (error) {
    return toResponse(errorReply(ctx, "/metrics", error));
  }
  const { registry, databaseUp } = ctx.metrics;
  databaseUp.set(
    await Promise.all([measureOutbox(ctx), measureLetters(ctx), measureRelays(ctx)]).then(
      () => 1,
      () => 0,
    ),
  );
  return new Response(await registry.metrics(), { headers: { "Content-Type": registry.contentType } });
}

const ROUTINE = new Set(["asset", "/healthz", "/readyz", "/metrics"]);

/** A request's log line, count and duration. */
export function recordRequest(ctx: Context, { route, duid }: Labels, method: string, status: number, ms: number): void {
  ctx.metrics.requests.inc({ method, route, status });
  ctx.metrics.duration.observe({ route }, ms / 1000);
  ctx.log[status < 400 && ROUTINE.has(route) ? "debug" : "info"](
    { "transaction-id": ctx.transactionId, method, route, status, ms: Math.round(ms), duid },
    "request",
  );
}
