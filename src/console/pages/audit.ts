import { addSeconds, type Context, DAY, listAuditEvents } from "../../platform/index.ts";
import { type Member, openMember } from "../../staff/members.ts";
import { permitted } from "../../staff/permissions.ts";
import { type Params, pageIn, timeIn } from "../params.ts";

export async function audit(ctx: Context, member: Member, params: Params) {
  const [from, lastDay] = [timeIn(params.from), timeIn(params.to)];
  const filter = { subject: params.subject, actor: params.actor, from, to: lastDay && addSeconds(lastDay, DAY - 1) };
  const { items, nextCursor } = await listAuditEvents(ctx, { ...filter, newestFirst: true }, pageIn(params));
  const actors = await ctx.db.models.staff.findMany({
    where: { staffId: { in: items.flatMap(({ actor, subject }) => [actor, subject]) } },
  });
  return {
    subjects: [],
    items,
    nextCursor,
    // Only whoever manages staff sees their addresses.
    staff: Object.fromEntries(
      permitted(member).includes("/console/staff")
        ? actors.map((row) => [row.staffId, openMember(ctx, row).email])
        : [],
    ),
  };
}
