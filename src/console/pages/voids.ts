import type { Context } from "../../platform/context.ts";
import { pageOf } from "../../platform/paging.ts";
import type { Member } from "../../staff/members.ts";
import { newestFirst, PAGE_SIZE, type Params, pageIn } from "../params.ts";
import { subjectsOf } from "./page.ts";

type Target = Partial<Record<"ir" | "duid" | "importId" | "createdFrom" | "sourceReference", string>>;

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
  });
  const undoneAt = ({ duid, importId }: Target): Date | undefined =>
    undone.findLast(({ target }) => (target as Target).duid === duid && (target as Target).importId === importId)
      ?.createdAt;
  return {
    subjects: subjectsOf(params.company, params.vid && rows[0]?.vid),
    imports: imports.map((row) => ({ ...row, undoneAt: undoneAt(row) })),
    ...pageOf(
      rows.map((row) => ({ ...row, target: row.target as Target })),
      page,
      (row) => ({ position: row.createdAt.getTime(), id: row.vid }),
    ),
  };
}
