import { setTimeout as sleep } from "node:timers/promises";
import { addSeconds, type Context, type JobKind, type Sql } from "../platform/index.ts";
import { claimJobs, type Job, LEASE_SECONDS, postponeJobs, type Shares, settleJobs } from "./jobs.ts";
import { Turns } from "./turns.ts";

/** `note` is what the handler wants kept of this attempt. */
export type Result<Note> = ({ outcome: "sent" | "given-up" } | { outcome: "retry"; seconds: number }) & { note?: Note };

export type Handler<Note = unknown> = {
  kind: JobKind;
  shares: Shares;
  /** How many of the jobs in hand may run at once. The others wait their turn. */
  concurrency: number;
  run(ctx: Context, job: Job): Promise<Result<Note>>;
  /** Named writes that keep a round's notes, in the statement that settles their jobs. */
  keep(notes: Note[]): Record<string, Sql>;
};

/** A job that is claimed and not yet settled. `leasedAt` is by the monotonic clock, which runs on while we are frozen. */
type Held = Job & { leasedAt: number; started?: boolean; result?: Result<unknown> };

const POLL_MS = 1000;
/** A busy worker pauses this long between rounds, so that each claims and settles many jobs. An idle one does not. */
const GATHER_MS = 20;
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
        await (this.#stopBy === undefined ? this.#claim() : this.#handBack());
      } catch (error) {
        this.#ctx.log.warn({ error, kind: this.#handler.kind }, "the outbox could not reach the database");
        await sleep(POLL_MS);
      }
      await sleep(GATHER_MS);
      if (!this.#roused && !(this.#stopBy && this.#held.size === 0)) await this.#idle();
    }
  }

  #idle(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL_MS);
      this.#rouse = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  async #settle(): Promise<void> {
    const done = [...this.#held.values()].flatMap(({ id, result }) => (result ? [{ id, ...result }] : []));
    if (done.length === 0) return;
    const now = this.#ctx.clock.now();
    const notes = done.flatMap(({ note }) => (note ? [note] : []));
    await settleJobs(
      this.#ctx,
      done.map((job) => ({ id: job.id, retryAt: job.outcome === "retry" ? addSeconds(now, job.seconds) : undefined })),
      notes.length > 0 ? this.#handler.keep(notes) : {},
    );
    for (const { id } of done) this.#held.delete(id);
  }

  async #renewLeases(): Promise<void> {
    const now = performance.now();
    if (![...this.#held.values()].some((job) => now - job.leasedAt > RENEW_MS)) return;
    for (const job of this.#held.values()) if (!job.started && hasLapsed(job)) this.#held.delete(job.id);
    const remaining = await postponeJobs(this.#ctx, [...this.#held.keys()], LEASE_SECONDS);
    for (const job of this.#held.values()) {
      job.leasedAt = now;
      // Its record was erased while it waited.
      if (!job.started && !remaining.has(job.id)) this.#held.delete(job.id);
    }
  }

  async #claim(): Promise<void> {
    const { kind, shares } = this.#handler;
    const leasedAt = performance.now();
    for (const job of await claimJobs(this.#ctx, kind, shares, [...this.#held.values()])) {
      // A job can come back to us if its lease ran out while the database was away.
      if (this.#held.has(job.id)) continue;
      const held = { ...job, leasedAt };
      this.#held.set(job.id, held);
      this.#turns.add(held);
    }
    this.#startJobs();
  }

  async #handBack(): Promise<void> {
    const waiting = [...this.#held.values()].filter((job) => !job.started).map(({ id }) => id);
    if (waiting.length > 0) await postponeJobs(this.#ctx, waiting, 0);
    for (const id of waiting) this.#held.delete(id);
  }

  #startJobs(): void {
    while (this.#stopBy === undefined && this.#running < this.#handler.concurrency) {
      const job = this.#turns.next();
      if (!job) return;
      if (this.#held.get(job.id) !== job) continue;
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
