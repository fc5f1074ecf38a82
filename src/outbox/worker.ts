import { setTimeout as sleep } from "node:timers/promises";
import { addSeconds, type Context, type JobKind, type Sql } from "../platform/index.ts";
import { byShares, type Shares } from "./due.ts";
import { type Claimed, claimJobs, handBack, type Job, LEASE_SECONDS, renewLeases, settleJobs } from "./jobs.ts";
import { Turns } from "./turns.ts";

/** With `setAside`, the job waits for a reason of its own, so its age raises no alert. */
type Retry = { outcome: "retry"; seconds: number; setAside?: boolean };

/** `note` is what the handler wants kept of this attempt. */
export type Result<Note> = ({ outcome: "sent" | "given-up" } | Retry) & { note?: Note };

/** What a worker holds, and may hold. `toCheck` is for `claimJobs`. */
export type Hand = { shares: Shares; jobs: Job[]; toCheck: string[] };

/** For jobs that all go to one place, which may need them to slow down or stop. */
export type Gate = {
  /** Writes what its attempts have shown, for other instances. */
  tell(ctx: Context): Promise<void>;
  claim(ctx: Context, hand: Hand): Promise<Claimed>;
  /** A job in hand that may not is handed back. */
  mayStart(job: Job): boolean;
  /** No bulk job starts while this many jobs are running. */
  bulkConcurrency(): number;
  /** Until it is worth claiming again. */
  waitMs(ctx: Context): number;
};

export type Handler<Note = unknown> = {
  kind: JobKind;
  shares: Shares;
  /** How many of the jobs in hand may run at once. The others wait their turn. */
  concurrency: number;
  gate?: Gate;
  run(ctx: Context, job: Job): Promise<Result<Note>>;
  /** Named writes that keep a round's notes, in the statement that settles their jobs. */
  keep(notes: Note[]): Record<string, Sql>;
};

/** A job that is claimed and not yet settled. `leasedAt` is by the monotonic clock, which runs on while we are frozen. */
type Held = Job & { leasedAt: number; started?: boolean; isLeaving?: boolean; result?: Result<unknown> };

const POLL_MS = 1000;
/** A busy worker pauses this long between rounds, so that each claims and settles many jobs. An idle one does not. */
const GATHER_MS = 20;
/** How often a busy worker asks whether the jobs that wait in its hands are still wanted. An idle one asks on waking. */
const CHECK_MS = 250;
const RENEW_MS = (LEASE_SECONDS * 1000) / 6;
/** After this long without renewal, a job that has not started is left for whoever claims it next. */
const LAPSE_MS = (LEASE_SECONDS * 1000 * 2) / 3;
const DRAIN_MS = 8000;

/** Runs one kind of job. Each round settles what has finished, renews its leases and claims more. */
export class Worker {
  readonly #ctx: Context;
  readonly #handler: Handler;
  readonly #held = new Map<string, Held>();
  readonly #turns = new Turns<Held>();
  readonly #loop: Promise<void>;
  #running = 0;
  /** Undefined after a rest, and then nothing starts until the next claim. */
  #checkedAt: number | undefined;
  #stopBy: number | undefined;
  #roused = false;
  #rouse: (() => void) | undefined;

  constructor(ctx: Context, handler: Handler) {
    this.#ctx = ctx;
    this.#handler = handler;
    this.#loop = this.#run();
  }

  wake(): void {
    this.#roused = true;
    this.#rouse?.();
  }

  /** Lets jobs in progress finish, and hands back the rest. Any that outlast us are taken up when their lease runs out. */
  stop(): Promise<void> {
    this.#stopBy = performance.now() + DRAIN_MS;
    this.wake();
    return this.#loop;
  }

  async #run(): Promise<void> {
    while (this.#stopBy === undefined || (this.#held.size > 0 && performance.now() < this.#stopBy)) {
      this.#roused = false;
      try {
        await this.#settle();
        await this.#renewLeases();
        await this.#handBack();
        if (this.#stopBy === undefined) await this.#claim();
      } catch (error) {
        this.#checkedAt = undefined;
        this.#ctx.log.warn({ error, kind: this.#handler.kind }, "the outbox could not reach the database");
        await sleep(POLL_MS);
      }
      await sleep(GATHER_MS);
      if (!this.#roused && !(this.#stopBy && this.#held.size === 0)) await this.#idle();
    }
  }

  #idle(): Promise<void> {
    this.#checkedAt = undefined;
    const wait = this.#stopBy === undefined ? this.#handler.gate?.waitMs(this.#ctx) : undefined;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(0, Math.min(POLL_MS, wait ?? POLL_MS)));
      this.#rouse = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  async #settle(): Promise<void> {
    const done = [...this.#held.values()].flatMap(({ id, result }) => (result ? [{ id, ...result }] : []));
    // First, or another instance would take up a job that had just failed, and fail the same way.
    await this.#handler.gate?.tell(this.#ctx);
    if (done.length === 0) return;
    const now = this.#ctx.clock.now();
    const notes = done.flatMap(({ note }) => (note ? [note] : []));
    await settleJobs(
      this.#ctx,
      done.map((job) => (job.outcome === "retry" ? { ...job, retryAt: addSeconds(now, job.seconds) } : job)),
      notes.length > 0 ? this.#handler.keep(notes) : {},
    );
    for (const { id } of done) this.#held.delete(id);
  }

  async #renewLeases(): Promise<void> {
    const now = performance.now();
    if (![...this.#held.values()].some((job) => now - job.leasedAt > RENEW_MS)) return;
    for (const job of this.#held.values()) if (!job.started && hasLapsed(job)) this.#held.delete(job.id);
    await renewLeases(this.#ctx, [...this.#held.keys()]);
    for (const job of this.#held.values()) job.leasedAt = now;
  }

  async #claim(): Promise<void> {
    const { kind, shares, gate } = this.#handler;
    const [ctx, leasedAt, jobs] = [this.#ctx, performance.now(), [...this.#held.values()]];
    const checkedAt =
      this.#checkedAt !== undefined && leasedAt - this.#checkedAt < CHECK_MS ? this.#checkedAt : leasedAt;
    const toCheck = checkedAt === leasedAt ? jobs.flatMap(({ id, started }) => (started ? [] : [id])) : [];
    const claimed = await (gate?.claim(ctx, { shares, jobs, toCheck }) ??
      claimJobs(ctx, { due: byShares(ctx.clock.now(), { kind }, shares, jobs) }, toCheck));
    this.#checkedAt = checkedAt;
    for (const job of jobs) if (claimed.unwanted.includes(job.id)) job.isLeaving = true;
    for (const job of claimed.jobs) {
      // A job can come back to us if its lease ran out while the database was away.
      if (this.#held.has(job.id)) continue;
      const held = { ...job, leasedAt };
      this.#held.set(job.id, held);
      this.#turns.add(held);
    }
    this.#startJobs();
    if (this.#leaving().length > 0) this.wake();
  }

  /** Once true it stays so, since the job may have lost its place in the turns. */
  #mustLeave(job: Held): boolean {
    job.isLeaving ||= this.#stopBy !== undefined || this.#handler.gate?.mayStart(job) === false;
    return job.isLeaving;
  }

  #leaving(): string[] {
    return [...this.#held.values()].flatMap((job) => (!job.started && this.#mustLeave(job) ? [job.id] : []));
  }

  async #handBack(): Promise<void> {
    const leaving = this.#leaving();
    if (leaving.length > 0) await handBack(this.#ctx, leaving);
    for (const id of leaving) this.#held.delete(id);
  }

  #startJobs(): void {
    const { concurrency, gate } = this.#handler;
    while (this.#checkedAt !== undefined && this.#running < concurrency) {
      const job = this.#turns.next(this.#running < (gate?.bulkConcurrency() ?? concurrency));
      if (!job) return;
      if (this.#held.get(job.id) !== job || this.#mustLeave(job)) continue;
      if (hasLapsed(job)) this.#held.delete(job.id);
      else void this.#attempt(job);
    }
  }

  async #attempt(job: Held): Promise<void> {
    job.started = true;
    this.#running += 1;
    try {
      job.result = await this.#handler.run(this.#ctx, job);
    } catch (error) {
      this.#ctx.log.error({ error, job: job.id }, "a job failed unexpectedly");
      job.result = { outcome: "retry", seconds: 10 };
    }
    this.#running -= 1;
    this.#ctx.metrics.jobs.inc({ kind: this.#handler.kind, outcome: job.result.outcome });
    this.#startJobs();
    this.wake();
  }
}

function hasLapsed({ leasedAt }: Held): boolean {
  return performance.now() - leasedAt > LAPSE_MS;
}
