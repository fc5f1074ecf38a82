import { listAuditEvents } from "../../platform/audit.ts";
import { addSeconds, DAY } from "../../platform/clock.ts";
import type { Context } from "../../platform/context.ts";
import { listStaff, type Member, openMember } from "../../staff/members.ts";
import { companyOf, requireVisible } from "../../staff/permissions.ts";
import { listEvents, listWebhooks } from "../../webhooks/index.ts";
import { maskAddressesIn } from "../masking.ts";
import { oneOf, type Params, pageIn, timeIn } from "../params.ts";
import { subjectsOf } from "./page.ts";

const profile = {
  duid: true,
  displayName: true,
  role: true,
  status: true,
  contactUrl: true,
  returnUrls: true,
  dataTypesSupported: true,
  createdAt: true,
  suspendedAt: true,
  previousSecretUntil: true,
} as const;

export async function companies(ctx: Context) {
  const items = await ctx.db.models.dataUser.findMany({ select: profile, orderBy: { displayName: "asc" } });
  return { subjects: [], items };
}

export async function company(ctx: Context, member: Member, { id: duid = "" }: Params) {
  const found = await ctx.db.models.dataUser.findUnique({ where: { duid }, select: profile });
  return { subjects: [duid], ...requireVisible(member, found) };
}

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

export async function staff(ctx: Context, _member: Member, params: Params) {
  return { subjects: [], ...(await listStaff(ctx, pageIn(params))) };
}

export async function audit(ctx: Context, member: Member, params: Params) {
  const [from, lastDay] = [timeIn(params.from), timeIn(params.to)];
  const filter = { subject: params.subject, actor: params.actor, from, to: lastDay && addSeconds(lastDay, DAY - 1) };
  const { items, nextCursor } = await listAuditEvents(ctx, { ...filter, newestFirst: true }, pageIn(params));
  const actors = await ctx.db.models.staff.findMany({
    where: { staffId: { in: items.flatMap(({ actor, subject }) => [actor, subject]) } },
  });
  return {
    subjects: [],
    items: items.map((event) => ({ ...event, reason: event.reason && maskAddressesIn(event.reason) })),
    nextCursor,
    // Only whoever manages staff sees their addresses.
    staff: Object.fromEntries(
      member.role === "operator" ? actors.map((row) => [row.staffId, openMember(ctx, row).email]) : [],
    ),
  };
}
