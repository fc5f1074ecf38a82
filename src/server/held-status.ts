// A request that is open inside Next takes about 40 kB, and thousands of statuses may be waiting. So one that asks to
// wait is answered here instead, by the same functions as its route uses, and with the same reply.
import type { IncomingMessage } from "node:http";
import { identifyCaller } from "../api/authentication.ts";
import { type Place, takePlace } from "../api/in-flight.ts";
import { errorReply, jsonReply, type Reply } from "../api/replies.ts";
import { statusQuery } from "../api/schemas/reidentification.ts";
import { statusAnswer } from "../api/views/reidentifications.ts";
import type { Context } from "../platform/context.ts";
import { waitForStatus } from "../reidentification/status.ts";
import type { RequestScope } from "./scope.ts";

const STATUS_PATH = /^\/v1\/identity-records\/(?:reidentify|(ir_\w+)\/re-identify)\/(mlr_\w+)$/;

type Waiting = { ir: string | undefined; tokenRef: string; seconds: number };

/** Undefined for any other request, and for one that is malformed: its route says what is wrong. */
export function waitingIn({ method }: IncomingMessage, { path, query }: RequestScope): Waiting | undefined {
  if (method !== "GET" || !query.has("wait")) return undefined;
  const [, ir, tokenRef] = STATUS_PATH.exec(path) ?? [];
  const seconds = statusQuery.safeParse(Object.fromEntries(query)).data?.wait;
  return tokenRef && seconds ? { ir, tokenRef, seconds } : undefined;
}

async function callerOf(ctx: Context, authorization = ""): Promise<string> {
  const request = new Request(ctx.settings.publicOrigin, { headers: { authorization } });
  return (await identifyCaller(ctx, request, { access: "data_user" }))?.duid ?? "";
}

export async function holdStatus({ headers }: IncomingMessage, scope: RequestScope, waiting: Waiting): Promise<Reply> {
  const { ctx, labels, path } = scope;
  const { ir, tokenRef, seconds } = waiting;
  labels.route = `/v1/identity-records/${ir ? "{ir}/re-identify" : "reidentify"}/{token-ref}`;
  let place: Place | undefined;
  try {
    place = takePlace(ctx, headers.authorization);
    const duid = await callerOf(ctx, headers.authorization);
    labels.duid = duid;
    place.assignTo(duid);
    const held = { signal: scope.signal(), stopCounting: place.leave };
    return jsonReply(
      ctx,
      200,
      path,
      statusAnswer(await waitForStatus(ctx, { duid, ir, tokenRef }, seconds, held)).reply,
    );
  } catch (error) {
    return errorReply(ctx, path, error);
  } finally {
    place?.leave();
  }
}
