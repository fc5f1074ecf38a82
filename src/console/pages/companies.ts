import type { Context } from "../../platform/context.ts";
import type { Member } from "../../staff/members.ts";
import { requireVisible } from "../../staff/permissions.ts";
import type { Params } from "../params.ts";

const profile = {
  duid: true,
  displayName: true,
  role: true,
  status: true,
  contactUrl: true,
  returnUrls: true,
  dataTypesSupported: true,
  requestsPerMinute: true,
  createdAt: true,
  suspendedAt: true,
  previousSecretUntil: true,
} as const;

export async function companies(ctx: Context) {
  const items = await ctx.db.models.dataUser.findMany({ select: profile, orderBy: { displayName: "asc" } });
  return { subjects: [], items, usualLimit: ctx.settings.requestsPerMinute };
}

export async function company(ctx: Context, member: Member, { id: duid = "" }: Params) {
  const found = await ctx.db.models.dataUser.findUnique({ where: { duid }, select: profile });
  return { subjects: [duid], ...requireVisible(member, found), usualLimit: ctx.settings.requestsPerMinute };
}
