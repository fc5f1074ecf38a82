import type { Clock } from "./clock.ts";
import type { Database, SqlDatabase } from "./database.ts";
import type { Keyring } from "./keyring.ts";
import type { Log } from "./log.ts";
import type { Metrics } from "./metrics.ts";
import type { Settings } from "./settings.ts";

export type JobKind = "mail" | "webhook";

/** What an operation is handed if it uses hand-written SQL alone, and so can run on a busy path. */
export type SqlContext = {
  settings: Settings;
  db: SqlDatabase;
  keyring: Keyring;
  clock: Clock;
  log: Log;
  metrics: Metrics;
  /** Tells this process's worker that a job is waiting. */
  wake(kind: JobKind): void;
  /** The request being served, if there is one. */
  transactionId?: string;
};

/** What every other operation is handed. */
export type Context = Omit<SqlContext, "db"> & { db: Database };

export function inTransaction<T>(ctx: Context, work: (ctx: Context) => Promise<T>): Promise<T> {
  return ctx.db.transaction((db) => work({ ...ctx, db }));
}

/** State that lasts as long as one running service, such as a cache. Tests run several services in one process. */
export function perService<T>(create: (ctx: SqlContext) => T): (ctx: SqlContext) => T {
  const states = new WeakMap<Settings, T>();
  return (ctx) => {
    const state = states.get(ctx.settings) ?? create(ctx);
    states.set(ctx.settings, state);
    return state;
  };
}
