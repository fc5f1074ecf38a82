// A void leaves records, or a tenancy change, out of deciding who lives at a meter. It can be taken back at any point.
// All of this takes many transactions, so call it outside any.

import { addVoid, changeVoid, findVoid, lockVoidOf, type Void, type VoidTarget } from "../identity/void-store.ts";
import { type Actor, ApiError, audit, type Context, inTransaction, newId, recordReason } from "../platform/index.ts";
import { combined, noEffect, rehearse } from "./effects.ts";
import { type Begin, leaseFrom, onBehalfOf, work } from "./jobs.ts";
import { type Move, type Moved, type Scope, type Slice, scopeOf, sizeOf, slicesOf } from "./void-slices.ts";

export async function requireVoid(ctx: Context, vid: string): Promise<Void> {
  const found = await findVoid(ctx, vid);
  if (found) return found;
  throw new ApiError(
    "NOT001",
    "No void has this vid. GET /v1/admin/voids lists them, and so does the console, at /console/voids.",
  );
}

function isByOperator(actor: Actor, target: VoidTarget): boolean {
  return !("duid" in target && target.duid === actor);
}

async function preview(outer: Context, scope: Scope, move: Move, prepare?: (ctx: Context) => Promise<void>) {
  const total: Moved = { moved: 0, meters: 0, effect: noEffect };
  for await (const slice of slicesOf(outer, scope, { from: move.from, isRehearsal: true })) {
    const { moved, meters, effect } = await rehearse(outer, async (ctx) => {
      await prepare?.(ctx);
      return slice.move(ctx, move);
    });
    total.moved += moved;
    total.meters += meters;
    total.effect = combined(total.effect, effect);
  }
  return total;
}

export function previewVoid(outer: Context, actor: Actor, scope: Scope): Promise<Moved> {
  const made = { vid: newId("vid"), actor, byOperator: isByOperator(actor, scope.target), target: scope.target };
  return preview(outer, scope, { from: null, to: made.vid, actor }, (ctx) => addVoid(ctx, made));
}

export function previewTakingBack(ctx: Context, actor: Actor, made: Void): Promise<Moved> {
  return preview(ctx, made, { from: made.vid, to: null, actor });
}

/** A void that has been turned round, sent again or finished since a step began. That step must not commit. */
class Overtaken extends Error {}

function asItStands({ vid, takenBackAt, until }: Void) {
  return { vid, takenBackAt, until, resumeAt: { not: null } };
}

function takeStep(outer: Context, job: Void, slice: Slice): Promise<boolean> {
  const [from, to] = job.takenBackAt ? [job.vid, null] : [null, job.vid];
  return inTransaction(onBehalfOf(outer, job), async (ctx) => {
    const { moved, meters, effect } = await slice.move(ctx, { from, to, actor: job.runBy });
    const counts = job.takenBackAt
      ? { takenBack: { increment: moved } }
      : {
          voided: { increment: moved },
          meters: { increment: meters },
          restored: { increment: effect.restored },
          requestsEnded: { increment: effect.requestsEnded },
        };
    const reached = { reachedAt: slice.last.createdAt, reachedIr: slice.last.ir, resumeAt: leaseFrom(ctx) };
    // Last, so that the row is held only for a moment, and taking back never waits for a slice.
    if (!(await changeVoid(ctx, asItStands(job), { ...counts, ...reached }))) throw new Overtaken();
    return true;
  }).catch((error: unknown) => {
    if (error instanceof Overtaken) return false;
    throw error;
  });
}

/** The steps that are left in one direction. They end early if it is turned round. */
async function* stepsOf(ctx: Context, vid: string, state: Void["state"]): AsyncGenerator<void> {
  for (let job = await requireVoid(ctx, vid); job.resumeAt && job.state === state; job = await requireVoid(ctx, vid)) {
    const after = job.reachedAt ? { createdAt: job.reachedAt, ir: job.reachedIr ?? "" } : undefined;
    let isThrough = true;
    for await (const slice of slicesOf(ctx, job, { from: job.takenBackAt ? vid : null, after })) {
      isThrough = await takeStep(ctx, job, slice);
      if (!isThrough) break;
      yield;
    }
    if (isThrough) await changeVoid(ctx, asItStands(job), { resumeAt: null });
  }
}

/** Works on it to its end, or for so many `seconds`, after which the chore goes on with it. */
export async function advanceVoid(
  ctx: Context,
  { vid, state }: Pick<Void, "vid" | "state">,
  seconds?: number,
): Promise<Void> {
  if (!(await work(stepsOf(ctx, vid, state), seconds)))
    await changeVoid(ctx, { vid, resumeAt: { not: null } }, { resumeAt: ctx.clock.now() });
  return requireVoid(ctx, vid);
}

const fromTheStart = { reachedAt: null, reachedIr: null };

/** The same void, sent again, joins the first if that is still running, or did it all with nobody there to be told. */
async function storeVoid(ctx: Context, actor: Actor, scope: Scope, total: number, reason?: string): Promise<string> {
  const { target, until } = scope;
  const made = { vid: newId("vid"), actor, byOperator: isByOperator(actor, target), target, until, total };
  const running = { resumeAt: { not: null } };
  const first = await lockVoidOf(ctx, made, total > 0 ? running : { OR: [running, { isAnswered: false }] });
  if (reason) await recordReason(ctx, reason);
  const widened = first && { ...fromTheStart, until, total: first.voided + total, resumeAt: leaseFrom(ctx) };
  if (widened && (await changeVoid(ctx, { vid: first.vid, takenBackAt: null }, widened))) {
    await audit(ctx, actor, "void.sent-again", first.vid);
    return first.vid;
  }
  await addVoid(ctx, { ...made, resumeAt: leaseFrom(ctx) });
  await audit(ctx, actor, "void.made", made.vid);
  return made.vid;
}

type Options = { reason?: string; begin?: Begin; seconds?: number };

export async function makeVoid(outer: Context, actor: Actor, scope: Scope, options: Options = {}): Promise<Void> {
  const { reason, seconds, begin = (store) => inTransaction(outer, store) } = options;
  const total = await sizeOf(outer, scope);
  const vid = await begin((ctx) => storeVoid(ctx, actor, scope, total, reason));
  const made = await advanceVoid(outer, { vid, state: "running" }, seconds);
  await changeVoid(outer, { vid }, { isAnswered: true });
  return made;
}

/** The owner's own undo. Gives how many records it voided. Of nothing, no void is stored. */
export async function undoImport(ctx: Context, duid: string, importId: string): Promise<number> {
  const scope = await scopeOf(ctx, { duid, importId });
  return (await sizeOf(ctx, scope)) > 0 ? (await makeVoid(ctx, duid, scope)).voided : 0;
}

export function alreadyTakenBack(): ApiError {
  return new ApiError("CON001", "This void has already been taken back. Nothing more is needed.");
}

/** One that is still running stops where it is. If taking it back has begun already, this joins in. */
export async function takeVoidBack(outer: Context, actor: Actor, vid: string, seconds?: number): Promise<Void> {
  if ((await requireVoid(outer, vid)).state === "taken-back") throw alreadyTakenBack();
  await inTransaction(outer, async (ctx) => {
    const turned = { takenBackAt: ctx.clock.now(), runBy: actor, transactionId: ctx.transactionId ?? null };
    if (await changeVoid(ctx, { vid, takenBackAt: null }, { ...turned, ...fromTheStart, resumeAt: leaseFrom(ctx) }))
      await audit(ctx, actor, "void.taken-back", vid);
  });
  return advanceVoid(outer, { vid, state: "taking-back" }, seconds);
}
