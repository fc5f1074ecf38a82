// A request with no meter, while its customer proves a home by letter.

import { expiryOf } from "../../access/terms.ts";
import { addSeconds, type Context, DAY, inTransaction, type SqlContext } from "../../platform/index.ts";
import { openTerms } from "../row.ts";
import { REQUEST_DAYS } from "../states.ts";
import { save } from "../store.ts";
import { expireAll } from "../transitions.ts";
import { endingOf } from "./position.ts";
import { lockRequest, type Request, readRequest } from "./request.ts";

function ifOpen(ctx: SqlContext, request: Request | undefined): Request | undefined {
  const isTheirs = request?.mpxn === null && request.personIds.length > 0;
  return isTheirs && !endingOf(request, ctx.clock.now()) ? request : undefined;
}

/** The open request with no meter that a link leads to. Whoever holds the link has shown that the mailbox is theirs. */
export async function requestAtLink(ctx: SqlContext, secret: string): Promise<Request | undefined> {
  return ifOpen(ctx, await readRequest(ctx, { method: "magic-link", secret }));
}

/** Whether a link's request ended, or left its person, before they had answered it. */
export async function wasMissed(ctx: SqlContext, secret: string): Promise<boolean> {
  const request = await readRequest(ctx, { method: "magic-link", secret });
  const ending = request && endingOf(request, ctx.clock.now());
  return !ifOpen(ctx, request) && ending !== "confirmed" && ending !== "declined" && ending !== "superseded";
}

/** Whoever has the device on which a letter was asked for could otherwise go on with its request. */
export async function cancelAtLink(ctx: Context, secret: string): Promise<void> {
  const request = await requestAtLink(ctx, secret);
  if (request) await inTransaction(ctx, (inner) => expireAll(inner, [request], "cancelled", "customer"));
}

/** Never beyond its terms, or the day on which it is swept. Call it inside a transaction. */
export async function keepOpen(ctx: SqlContext, secret: string, until: Date): Promise<void> {
  const request = ifOpen(ctx, await lockRequest(ctx, { method: "magic-link", secret }));
  const consent = request && openTerms(ctx, request);
  if (!request || !consent) return;
  const limits = [until, expiryOf(consent.terms) ?? until, addSeconds(request.createdAt, (REQUEST_DAYS - 1) * DAY)];
  const expiresAt = new Date(Math.min(...limits.map(Number)));
  if (expiresAt > request.expiresAt) await save(ctx, request, { expiresAt, firstExpiresAt: null });
}
