import { doubtAbout, parseMpxn } from "../../identity/mpxn.ts";
import { describeMeter } from "../../occupancy/index.ts";
import { noticeDeliveries } from "../../occupancy/notice-mail.ts";
import { readMeter } from "../../occupancy/store.ts";
import { type Context, pluck } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { notFound } from "../../staff/permissions.ts";
import { paged } from "../paging.ts";
import type { Params } from "../params.ts";
import { findAccess } from "./access.ts";
import { findRequests } from "./requests.ts";

export async function meter(ctx: Context, _member: Member, params: Params) {
  const { mpxn } = parseMpxn(params.id ?? "");
  if (!mpxn) throw notFound();
  const described = await describeMeter(ctx, mpxn);
  const deliveries = await noticeDeliveries(ctx, await readMeter(ctx, mpxn));
  const notices = described.notices.map((notice) => ({
    ...notice,
    delivery: deliveries[notice.noticeId] ?? "unknown",
  }));
  const changes = await ctx.db.models.tenancyChange.findMany({ where: { mpxn }, orderBy: { effectiveDate: "desc" } });
  const current = described.records.filter(({ standing }) => standing === "current");
  const records = paged(described.records, params, "records");
  return {
    // The trail holds no meter numbers.
    subjects: pluck(records.items, "ir"),
    ...described,
    doubt: doubtAbout(mpxn),
    hasCurrent: current.length > 0,
    hasAddressee: current.some(({ email }) => email),
    records,
    residents: paged(described.residents, params, "residents"),
    notices: paged(notices, params, "notices"),
    namings: paged(described.namings, params, "housemates"),
    tenancyChanges: paged(changes, params, "tenancy"),
    access: await findAccess(ctx, { mpxn }, params),
    requests: await findRequests(ctx, { mpxn }, params),
  };
}
