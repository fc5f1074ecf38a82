// The only writer of erasures.

import type { Erasure, Prisma } from "../platform/generated/client.ts";
import { type Context, newId, oldestFirst, type Page, type PageRequest, pageOf } from "../platform/index.ts";

export type { Erasure };

/** Gives its id. A person has only one, so a second request joins the first. */
export async function addErasure(
  ctx: Context,
  begun: Pick<Erasure, "personId" | "runBy" | "meters" | "resumeAt">,
): Promise<string> {
  const { erasure } = ctx.db.models;
  const made = { id: newId("era"), transactionId: ctx.transactionId, createdAt: ctx.clock.now() };
  await erasure.createMany({ data: { ...begun, ...made, metersLeft: begun.meters }, skipDuplicates: true });
  return (await erasure.findUniqueOrThrow({ where: { personId: begun.personId } })).id;
}

export function readErasure(ctx: Context, id: string): Promise<Erasure> {
  return ctx.db.models.erasure.findUniqueOrThrow({ where: { id } });
}

/** False if it has finished, or does not fit `where` any more. */
export async function changeErasure(
  ctx: Context,
  where: Prisma.ErasureWhereInput & { id: string },
  data: Prisma.ErasureUpdateManyMutationInput,
): Promise<boolean> {
  return (await ctx.db.models.erasure.updateMany({ where: { resumeAt: { not: null }, ...where }, data })).count > 0;
}

export async function isBeingErased(ctx: Context, personId: string): Promise<boolean> {
  return (await ctx.db.models.erasure.count({ where: { personId } })) > 0;
}

export async function moveErasure(ctx: Context, from: string, into: string): Promise<void> {
  if (await isBeingErased(ctx, into)) return;
  await ctx.db.models.erasure.updateMany({ where: { personId: from }, data: { personId: into } });
}

/** Oldest first. */
export async function listErasures(ctx: Context, page: PageRequest): Promise<Page<Erasure>> {
  const rows = await ctx.db.models.erasure.findMany(oldestFirst("id", page));
  return pageOf(rows, page, ({ createdAt, id }) => ({ position: createdAt.getTime(), id }));
}
