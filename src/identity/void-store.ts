// The only writer of voids.

import type { Prisma, Void as Row } from "../platform/generated/client.ts";
import { type Context, oldestFirst, type Page, type PageRequest, pageOf, sql } from "../platform/index.ts";

/** One record; a company's records, or some of them; a tenancy change; or the records that stand against a disputer. */
export type VoidTarget =
  | { ir: string }
  | { duid: string; importId?: string; createdFrom?: Date }
  | { sourceReference: string }
  | { disputeId: string; irs: string[] };

export type Void = Omit<Row, "target"> & {
  target: VoidTarget;
  state: "running" | "void" | "taking-back" | "taken-back";
};

export function openVoid(row: Row): Void {
  const { createdFrom, ...named } = row.target as { createdFrom?: string };
  const target = { ...named, ...(createdFrom && { createdFrom: new Date(createdFrom) }) } as VoidTarget;
  const [busy, done] = row.takenBackAt ? (["taking-back", "taken-back"] as const) : (["running", "void"] as const);
  return { ...row, target, state: row.resumeAt ? busy : done };
}

function jsonOf(target: VoidTarget): Prisma.InputJsonObject {
  return JSON.parse(JSON.stringify(target));
}

export async function findVoid(ctx: Context, vid: string): Promise<Void | undefined> {
  const row = await ctx.db.models.void.findUnique({ where: { vid } });
  return row ? openVoid(row) : undefined;
}

/** The latest of this target that stands, if it fits `where`. Nobody else can add one until the transaction ends. */
export async function lockVoidOf(
  ctx: Context,
  { target, byOperator }: Pick<Void, "target" | "byOperator">,
  where: Prisma.VoidWhereInput,
): Promise<Void | undefined> {
  await ctx.db.rows(sql`SELECT pg_advisory_xact_lock(2, hashtext(${JSON.stringify(target)}))::text`);
  const row = await ctx.db.models.void.findFirst({
    where: { ...where, byOperator, takenBackAt: null, target: { equals: jsonOf(target) } },
    orderBy: { createdAt: "desc" },
  });
  return row ? openVoid(row) : undefined;
}

export async function addVoid(
  ctx: Context,
  made: Pick<Void, "vid" | "actor" | "byOperator" | "target"> & Partial<Pick<Void, "until" | "total" | "resumeAt">>,
): Promise<void> {
  const begun = { runBy: made.actor, transactionId: ctx.transactionId, createdAt: ctx.clock.now() };
  await ctx.db.models.void.create({
    data: { ...made, ...begun, target: jsonOf(made.target), voided: 0, isAnswered: false },
  });
}

/** False if it does not fit `where` any more. */
export async function changeVoid(
  ctx: Context,
  where: Prisma.VoidWhereInput & { vid: string },
  data: Prisma.VoidUpdateManyMutationInput,
): Promise<boolean> {
  return (await ctx.db.models.void.updateMany({ where, data })).count > 0;
}

/** Oldest first. */
export async function listVoids(ctx: Context, page: PageRequest): Promise<Page<Void>> {
  const rows = await ctx.db.models.void.findMany(oldestFirst("vid", page));
  return pageOf(rows.map(openVoid), page, ({ createdAt, vid }) => ({ position: createdAt.getTime(), id: vid }));
}
