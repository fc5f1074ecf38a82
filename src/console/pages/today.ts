import { addSeconds, type Context, DAY, HOUR } from "../../platform/index.ts";
import { startUpWarnings } from "../../platform/warnings.ts";
import type { Result } from "../../reidentification/states.ts";
import { type Count, countsSince } from "../../staff/counts.ts";
import type { Member } from "../../staff/members.ts";
import { companyOf } from "../../staff/permissions.ts";
import { queueDepths } from "../../webhooks/index.ts";
import type { Params } from "../params.ts";
import { countOpenDisputes, newcomersSince } from "./disputes.ts";
import { needsOf } from "./needs.ts";
import { standsOut } from "./standing-out.ts";

export type Tally = { started: number } & Partial<Record<Result, number>>;

function tally(counts: Count[]): Tally {
  const sums: Tally = { started: 0 };
  for (const { outcome, count } of counts) sums[outcome] = (sums[outcome] ?? 0) + count;
  const ended = Object.values(sums).reduce((sum, count) => sum + count, 0) - sums.started;
  return { ...sums, pending: Math.max(0, sums.started - ended) };
}

function tallyBy<Key>(counts: Count[], keyOf: (count: Count) => Key): (Tally & { key: Key })[] {
  const groups = new Map<Key, Count[]>();
  for (const count of counts) groups.get(keyOf(count))?.push(count) ?? groups.set(keyOf(count), [count]);
  return [...groups].map(([key, group]) => ({ ...tally(group), key })).sort((a, b) => b.started - a.started);
}

export async function today(ctx: Context, member: Member, params: Params) {
  const company = companyOf(member, params.company);
  const [span, step] = params.span === "week" ? [7 * DAY, 6 * HOUR] : [DAY, HOUR];
  const stepMs = step * 1000;
  const from = addSeconds(new Date(Math.floor(ctx.clock.now().getTime() / stepMs) * stepMs), step - span);
  const counts = await countsSince(ctx, from, company ?? null);
  const byStep = tallyBy(counts, ({ hour }) => Math.floor((hour.getTime() - from.getTime()) / stepMs));
  const byCompany = tallyBy(counts, ({ duid }) => duid);
  return {
    subjects: [],
    company,
    from,
    total: tally(counts),
    bars: Array.from({ length: span / step }, (_, index) => ({
      from: addSeconds(from, index * step),
      before: addSeconds(from, (index + 1) * step),
      tally: byStep.find(({ key }) => key === index) ?? tally([]),
    })),
    byMethod: tallyBy(counts, ({ method }) => method),
    byCompany,
    queues: await queueDepths(ctx, company),
    warnings: member.role === "operator" ? startUpWarnings(ctx.settings) : [],
    needs: await needsOf(ctx, company),
    desk: company
      ? undefined
      : {
          disputes: await countOpenDisputes(ctx),
          addressChanges: await ctx.db.models.addressChange.count({ where: { state: "waiting" } }),
          standingOut: standsOut(byCompany, await newcomersSince(ctx, from)),
        },
  };
}
