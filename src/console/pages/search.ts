import { tokenRefPrefixOf } from "../../mail/reference.ts";
import type { Context } from "../../platform/context.ts";
import type { Member } from "../../staff/members.ts";
import { requireVisible } from "../../staff/permissions.ts";
import type { Params } from "../params.ts";
import { findAccess } from "./access.ts";
import { findRecords } from "./records.ts";
import { findRequests, type RequestItem } from "./requests.ts";

function ownOf<T extends { duid: string }>({ duid }: Member, items: T[]): T[] {
  return items.filter((item) => duid === null || item.duid === duid);
}

export async function requestsWithReference(ctx: Context, member: Member, reference: string): Promise<RequestItem[]> {
  const prefix = tokenRefPrefixOf(reference);
  return prefix ? ownOf(member, await findRequests(ctx, { tokenRef: { gte: prefix, lt: `${prefix}g` } })) : [];
}

async function matches(ctx: Context, member: Member, { reference, meter: mpxn, record: ir }: Params) {
  const duid = member.duid ?? undefined;
  if (reference) return { requests: await requestsWithReference(ctx, member, reference) };
  if (ir) {
    const { emailHash } = requireVisible(member, await ctx.db.models.identityRecord.findUnique({ where: { ir } }));
    return { records: await findRecords(ctx, { ...(emailHash ? { emailHash } : { ir }), duid, erasedAt: null }) };
  }
  if (!mpxn) return {};
  return {
    records: await findRecords(ctx, { mpxn, duid, erasedAt: null }),
    access: await findAccess(ctx, { mpxn, duid }),
    requests: await findRequests(ctx, { mpxn, duid }),
  };
}

/** For a search that has no one page to lead to. */
export async function results(ctx: Context, member: Member, params: Params) {
  const { records, access, requests } = await matches(ctx, member, params);
  const subjects = [
    ...(records ?? []).map(({ ir }) => ir),
    ...(access ?? []).map(({ ak }) => ak),
    ...(requests ?? []).map(({ tokenRef }) => tokenRef),
  ];
  return { subjects, records, access, requests };
}
