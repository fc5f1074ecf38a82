import type { Context } from "../../platform/context.ts";
import type { Member } from "../../staff/members.ts";
import { companyOf } from "../../staff/permissions.ts";
import { listEvents, listWebhooks } from "../../webhooks/index.ts";
import { oneOf, type Params } from "../params.ts";
import { subjectsOf } from "./page.ts";

export async function webhooks(ctx: Context, member: Member, params: Params) {
  const duid = companyOf(member, params.company);
  const state = oneOf(["delivered", "retrying", "failed"] as const, params.state);
  const own = duid ? (await listWebhooks(ctx, duid, { limit: 100 })).items : [];
  return {
    subjects: subjectsOf(duid),
    duid,
    // A callback's query may hold the company's own token.
    webhooks: own.map(({ wid, callbackUrl, eventTypes }) => {
      return { wid, eventTypes, callbackUrl: member.duid ? callbackUrl : callbackUrl.split("?")[0] };
    }),
    events: await listEvents(ctx, { duid, wid: params.wid, eventId: params.event, state }, 200),
  };
}
