// Takes up the voids and erasures that nobody is working on: after a crash, or once the console has begun one.

import { changeVoid, openVoid } from "../identity/void-store.ts";
import { advanceErasure } from "../operations/erasure.ts";
import { leaseFrom } from "../operations/jobs.ts";
import { advanceVoid } from "../operations/voids.ts";
import { changeErasure } from "../people/erasures.ts";
import type { Context } from "../platform/index.ts";

/** They take turns, so that a large one does not keep a small one waiting. */
const TURN_SECONDS = 5;

export async function resumeJobs(ctx: Context): Promise<void> {
  const { void: voids, erasure: erasures } = ctx.db.models;
  const failed = (job: string) => (error: unknown) =>
    ctx.log.warn({ error, job }, "a void or an erasure was interrupted, and will be resumed");
  for (;;) {
    const due = { resumeAt: { lte: ctx.clock.now() } };
    const query = { where: due, orderBy: { resumeAt: "asc" } } as const;
    const [made, erasure] = [await voids.findFirst(query), await erasures.findFirst(query)];
    if (!made && !erasure) return;
    if (made && (await changeVoid(ctx, { vid: made.vid, ...due }, { resumeAt: leaseFrom(ctx) })))
      await advanceVoid(ctx, openVoid(made), TURN_SECONDS).catch(failed(made.vid));
    if (erasure && (await changeErasure(ctx, { id: erasure.id, ...due }, { resumeAt: leaseFrom(ctx) })))
      await advanceErasure(ctx, erasure.id, TURN_SECONDS).catch(failed(erasure.id));
  }
}
