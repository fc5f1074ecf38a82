import type { SqlContext } from "../platform/context.ts";
import { emit } from "../webhooks/events.ts";
import { type Outcome, press, type Visitor, wayBack } from "./session.ts";
import { eventPayload, expire } from "./transitions.ts";

/** "This wasn't me" on a link's page, and "Use another way" on a passkey's. */
export function leave(outer: SqlContext, visitor: Visitor): Promise<Outcome> {
  return press(outer, visitor, async (ctx, session) => {
    const reason = session.method === "magic-link" ? "declined" : "cancelled";
    if (!(await expire(ctx, session, reason, "customer", session.visitorHash))) return {};
    if (reason === "declined") await emit(ctx, session.duid, "reidentification.declined", eventPayload(ctx, session));
    return wayBack(ctx, { ...session, status: "expired", reason });
  });
}
