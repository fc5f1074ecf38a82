import { openVoid } from "../../identity/void-store.ts";
import { type Context, pageOf } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { newestFirst, PAGE_SIZE, type Params, pageIn } from "../params.ts";
import { subjectsOf } from "./page.ts";

type Undoing = { undoneAt?: Date; isBeingUndone?: boolean };

export async function voids(ctx: Context, _member: Member, params: Params) {
  const { models } = ctx.db;
  const page = pageIn(params);
  const query = newestFirst("vid", page);
  const rows = await models.void.findMany({ ...query, where: { ...query.where, vid: params.vid } });
  const imports = await models.import.findMany({
    where: { duid: params.company, importId: params.import },
    orderBy: { createdAt: "desc" },
    take: PAGE_SIZE,
  });
  const undone = await models.void.findMany({
    where: {
      takenBackAt: null,
      OR: imports.map(({ importId }) => ({ target: { path: ["importId"], equals: importId } })),
    },
    orderBy: { createdAt: "asc" },
  });
  /** An import that was sent again, or was still arriving, has records still to undo. */
  async function undoingOf({ duid, importId, records, createdAt }: (typeof imports)[number]): Promise<Undoing> {
    const own = undone
      .map(openVoid)
      .filter(({ target }) => "duid" in target && target.duid === duid && target.importId === importId);
    if (own.length === 0) return {};
    if (own.some(({ state }) => state === "running")) return { isBeingUndone: true };
    // The counts usually settle it, and import_id has no index.
    const left =
      own.reduce((sum, { voided }) => sum + voided, 0) < records &&
      (await models.identityRecord.findFirst({
        where: { duid, importId, createdAt: { gte: createdAt }, vid: null, createdInError: false },
        select: { ir: true },
      }));
    return left ? {} : { undoneAt: own.at(-1)?.createdAt };
  }
  return {
    subjects: subjectsOf(params.company, params.vid && rows[0]?.vid),
    erasures: await models.erasure.findMany({
      orderBy: [{ resumeAt: { sort: "asc", nulls: "last" } }, { createdAt: "desc" }],
      take: 10,
    }),
    imports: await Promise.all(imports.map(async (row) => ({ ...row, ...(await undoingOf(row)) }))),
    ...pageOf(rows.map(openVoid), page, (row) => ({ position: row.createdAt.getTime(), id: row.vid })),
  };
}
