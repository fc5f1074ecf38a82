import { tokenRefPrefixOf } from "../../mail/reference.ts";
import type { Context } from "../../platform/context.ts";
import type { Member } from "../../staff/members.ts";
import { requireVisible } from "../../staff/permissions.ts";
import type { Paged } from "../paging.ts";
import type { Params } from "../params.ts";
import { findAccess } from "./access.ts";
import { findRecords } from "./records.ts";
import { findRequests, type RequestItem } from "./requests.ts";

export async function requestsWithReference(
  ctx: Context,
  { duid }: Member,
  params: Params,
): Promise<Paged<RequestItem>> {
  const prefix = tokenRefPrefixOf(params.reference ?? "");
  const tokenRef = prefix ? { gte: prefix, lt: `${prefix}g` } : { in: [] };
  return findRequests(ctx, { tokenRef, duid: duid ?? undefined }, params);
}

async function matches(ctx: Context, member: Member, params: Params) {
  const { reference, meter: mpxn, record: ir } = params;
  const duid = member.duid ?? undefined;
  if (reference) return { requests: await requestsWithReference(ctx, member, params) };
  if (ir) {
    const { emailHash } = requireVisible(member, await ctx.db.models.identityRecord.findUnique({ where: { ir } }));
    return {
      records: await findRecords(ctx, { ...(emailHash ? { emailHash } : { ir }), duid, erasedAt: null }, params),
    };
  }
  if (!mpxn) return {};
  return {
    records: await findRecords(ctx, { mpxn, duid, erasedAt: null }, params),
    access: await findAccess(ctx, { mpxn, duid }, params),
    requests: await findRequests(ctx, { mpxn, duid }, params),
  };
}

/** For a search that has no one page to lead to. */
export async function results(ctx: Context, member: Member, params: Params) {
  const { records, access, requests } = await matches(ctx, member, params);
  const subjects = [
    ...(records?.items ?? []).map(({ ir }) => ir),
    ...(access?.items ?? []).map(({ ak }) => ak),
    ...(requests?.items ?? []).map(({ tokenRef }) => tokenRef),
  ];
  return { subjects, records, access, requests };
}
