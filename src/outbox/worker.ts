import { setTimeout as sleep } from "node:timers/promises";
import type { Context, JobKind } from "../platform/context.ts";
import { claimJobs, finishJobs, type Job, LEASE_SECONDS, postponeJobs } from "./jobs.ts";

export type Result = { outcome: "sent" | "given-up" } | { outcome: "retry"; seconds: number };

export type Handler = {
  kind: JobKind;
  concurrency: number;
  perLane?: number;
  run(ctx: Context, job: Job): Promise<Result>;
};

const POLL_MS = 1000;
/** A busy worker pauses this long between rounds, so that each claims and finishes many jobs. An idle one does not. */
const GATHER_MS = 20;
const RENEW_MS = (LEASE_SECONDS * 1000) / 3;
const DRAIN_MS = 8000;

/** Runs one kind of job. Each round records what has finished, renews its leases and claims more. */
export class Worker {
  readonly #ctx: Context;
  readonly #handler: Handler;
  /** Jobs claimed and not yet recorded as finished. */
  readonly #held = new Map<string, { job: Job; result?: Result }>();
  readonly #loop: Promise<void>;
  #mayHaveWork = true;
  #polledAt = 0;
  #renewedAt = 0;
  #stopBy: number | undefined;
  #roused = false;
  #rouse: (() => void) | undefined;

  constructor(ctx: Context, handler: Handler) {
    this.#ctx = ctx;
    this.#handler = handler;
    this.#loop = this.#run();
  }

  wake(): void {
    this.#mayHaveWork = true;
    this.#nextRound();
  }

  /** Lets jobs in progress finish. Any that do not are taken up elsewhere when their lease runs out. */
  stop(): Promise<void> {
    this.#stopBy = performance.now() + DRAIN_MS;
    this.#nextRound();
    return this.#loop;
  }

  #nextRound(): void {
    this.#roused = true;
    this.#rouse?.();
  }

  async #run(): Promise<void> {
    while (this.#stopBy === undefined || (this.#held.size > 0 && performance.now() < this.#stopBy)) {
      this.#roused = false;
      try {
        await this.#recordResults();
        await this.#renewLeases();
        if (this.#stopBy === undefined) await this.#claim();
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

  async #recordResults(): Promise<void> {
    const byDelay = new Map<number | "finished", string[]>();
    for (const [id, { result }] of this.#held) {
      if (!result) continue;
      const delay = result.outcome === "retry" ? result.seconds : "finished";
      byDelay.set(delay, [...(byDelay.get(delay) ?? []), id]);
    }
    for (const [delay, ids] of byDelay) {
      await (delay === "finished" ? finishJobs(this.#ctx, ids) : postponeJobs(this.#ctx, ids, delay, 1));
      for (const id of ids) this.#held.delete(id);
    }
  }

  async #renewLeases(): Promise<void> {
    if (performance.now() - this.#renewedAt < RENEW_MS) return;
    if (this.#held.size > 0) await postponeJobs(this.#ctx, [...this.#held.keys()], LEASE_SECONDS, 0);
    this.#renewedAt = performance.now();
  }

  async #claim(): Promise<void> {
    const { kind, concurrency, perLane } = this.#handler;
    const room = concurrency - this.#held.size;
    if (room <= 0 || !(this.#mayHaveWork || performance.now() - this.#polledAt >= POLL_MS)) return;
    this.#mayHaveWork = false;
    this.#polledAt = performance.now();
    const lanes = perLane ? { perLane, fullLanes: this.#lanesHolding(perLane) } : undefined;
    const jobs = await claimJobs(this.#ctx, kind, room, lanes);
    // A claim that was cut short, by room or by a lane's limit, may have left jobs that are due.
    if (jobs.length === room || (lanes && jobs.length > 0)) this.wake();
    if (lanes?.fullLanes.length) this.#mayHaveWork = true;
    // A job can come back to us if its lease ran out while the database was away.
    for (const job of jobs) if (!this.#held.has(job.id)) void this.#attempt(job);
  }

  #lanesHolding(least: number): string[] {
    const counts = new Map<string, number>();
    for (const { job } of this.#held.values()) if (job.lane) counts.set(job.lane, (counts.get(job.lane) ?? 0) + 1);
    return [...counts].filter(([, count]) => count >= least).map(([lane]) => lane);
  }

  async #attempt(job: Job): Promise<void> {
    const held: { job: Job; result?: Result } = { job };
    this.#held.set(job.id, held);
    try {
      held.result = await this.#handler.run(this.#ctx, job);
    } catch (error) {
      this.#ctx.log.error({ error, job: job.id }, "a job failed unexpectedly");
      held.result = { outcome: "retry", seconds: 10 };
    }
    this.#ctx.metrics.jobs.inc({ kind: this.#handler.kind, outcome: held.result.outcome });
    this.#nextRound();
  }
}
