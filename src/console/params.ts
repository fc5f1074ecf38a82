import { type PageRequest, parseCursor } from "../platform/paging.ts";

/** A page's query with its path's id, or a form's fields. */
export type Params = Record<string, string | undefined>;

export const PAGE_SIZE = 50;

/** A field left blank is one not given. PostgreSQL cannot take a NUL. */
export function tidy(params: Params): Params {
  return Object.fromEntries(
    Object.entries(params).map(([name, value]) => [name, value?.replaceAll("\0", "").trim() || undefined]),
  );
}

export function pageIn({ cursor }: Params): PageRequest {
  return { limit: PAGE_SIZE, after: cursor === undefined ? undefined : parseCursor(cursor) };
}

export function oneOf<T extends string>(values: readonly T[], value: string | undefined): T | undefined {
  return values.find((each) => each === value);
}

/** A time in one of our links, or a date from a form, which is taken as midnight UTC. */
export function timeIn(text: string | undefined): Date | undefined {
  const time = new Date(/^2\d{3}-\d\d-\d\d(T[\d:.]+Z)?$/.exec(text ?? "")?.[0] ?? Number.NaN);
  return Number.isNaN(time.getTime()) ? undefined : time;
}

/** The Prisma arguments for one page of rows, newest first. */
export function newestFirst(idField: string, { limit, after }: PageRequest) {
  const time = after && new Date(after.position);
  return {
    where: after
      ? { createdAt: { lte: time }, OR: [{ createdAt: { lt: time } }, { [idField]: { lt: after.id } }] }
      : {},
    orderBy: [{ createdAt: "desc" }, { [idField]: "desc" }] as object[],
    take: limit + 1,
  };
}
