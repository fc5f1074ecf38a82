import type { Context } from "../platform/context.ts";
import { type Result, stateAt } from "../reidentification/states.ts";
import { countRequestsOf, listRequestsOf, type PersonsRequest } from "../reidentification/store.ts";
import { type MeterName, meterNameOf } from "./meter-names.ts";
import { type Numbered, placeOf } from "./paging.ts";

export const REQUESTS_PER_PAGE = 20;

export type RequestItem = PersonsRequest & {
  meter: MeterName | null;
  outcome: Result;
  /** How it was really answered: a request for a passkey can be finished by an emailed code. */
  way: PersonsRequest["method"];
};

/** Newest first. */
export async function requestsOf(
  ctx: Context,
  personId: string,
  { page: wanted = 1, size = REQUESTS_PER_PAGE }: { page?: number; size?: number },
): Promise<Numbered<RequestItem>> {
  const total = await countRequestsOf(ctx, personId);
  const { page, pages, skip } = placeOf(total, wanted, size);
  const rows = await listRequestsOf(ctx, personId, size, skip);
  const items = rows.map((row): RequestItem => {
    const { status, reason } = stateAt(ctx.clock.now(), row);
    const way = row.method === "passkey-assert" && row.factor === "email" ? "magic-link" : row.method;
    return {
      ...row,
      way,
      meter: row.mpxn === null ? null : meterNameOf(row.mpxn),
      outcome: reason ?? (status === "confirmed" ? status : "pending"),
    };
  });
  return { items, page, pages, total };
}
