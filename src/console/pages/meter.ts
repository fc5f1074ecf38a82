import { hasBadCheckDigit, parseMpxn } from "../../identity/mpxn.ts";
import { describeMeter } from "../../occupancy/index.ts";
import { type Context, pluck } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { notFound } from "../../staff/permissions.ts";
import type { Params } from "../params.ts";
import { findAccess } from "./access.ts";
import { findRequests } from "./requests.ts";

export async function meter(ctx: Context, _member: Member, { id = "" }: Params) {
  const { mpxn } = parseMpxn(id);
  if (!mpxn) throw notFound();
  const described = await describeMeter(ctx, mpxn);
  return {
    // The trail holds no meter numbers.
    subjects: pluck(described.records, "ir"),
    ...described,
    mayBeMistyped: hasBadCheckDigit(mpxn),
    tenancyChanges: await ctx.db.models.tenancyChange.findMany({ where: { mpxn }, orderBy: { effectiveDate: "desc" } }),
    access: await findAccess(ctx, { mpxn }),
    requests: await findRequests(ctx, { mpxn }),
  };
}
