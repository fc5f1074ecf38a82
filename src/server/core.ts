import { conversion } from "../../prisma/conversion/index.ts";
import { mailHandler } from "../mail/handler.ts";
import { openRelays } from "../mail/relay.ts";
import { Worker } from "../outbox/worker.ts";
import { type Clock, type Context, type JobKind, readFact, SetupError, writeFact } from "../platform/index.ts";
import type { Log } from "../platform/log.ts";
import { createMetrics } from "../platform/metrics.ts";
import type { Settings } from "../platform/settings.ts";
import { openStorage } from "../platform/storage.ts";
import { noteMailFailure } from "../reidentification/bounces.ts";
import { hasEndedSql } from "../reidentification/states-sql.ts";
import { webhookHandler } from "../webhooks/handler.ts";
import { runChores, startHousekeeping } from "./housekeeping.ts";
import { noteWritingKey, publishKeys } from "./keys.ts";

/** Everything but the web server. */
export type Core = {
  ctx: Context;
  startWorkers(): void;
  /** Does now whatever has fallen due, for when the clock has been moved. */
  catchUp(): Promise<void>;
  stop(): Promise<void>;
};

export async function openCore(settings: Settings, clock: Clock, log: Log): Promise<Core> {
  const storage = await openStorage(settings, conversion, log, clock);
  const workers: { kind: JobKind; worker: Worker }[] = [];
  const ctx: Context = {
    settings,
    clock: storage.clock,
    log,
    db: storage.db,
    keyring: storage.keyring,
    metrics: createMetrics(),
    wake(kind) {
      for (const each of workers) if (each.kind === kind) each.worker.wake();
    },
  };
  try {
    await checkRpId(ctx);
    await publishKeys(ctx);
    await noteWritingKey(ctx);
  } catch (error) {
    await storage.close();
    throw error;
  }
  const relays = openRelays(settings);
  let stopHousekeeping: (() => Promise<void>) | undefined;
  return {
    ctx,
    startWorkers() {
      const mailHandlers = relays.map((relay) => mailHandler(relay, { hasEndedSql, onFailure: noteMailFailure }));
      for (const handler of [...mailHandlers, webhookHandler])
        workers.push({ kind: handler.kind, worker: new Worker(ctx, handler) });
      stopHousekeeping = startHousekeeping(ctx);
    },
    async catchUp() {
      await runChores(ctx);
      for (const { worker } of workers) worker.wake();
    },
    async stop() {
      await Promise.all([stopHousekeeping?.(), ...workers.map(({ worker }) => worker.stop())]);
      for (const relay of relays) relay.close();
      await storage.close();
    },
  };
}

async function checkRpId(ctx: Context): Promise<void> {
  const { rpId } = ctx.settings;
  await writeFact(ctx, "rp-id", rpId, { once: true });
  const value = await readFact(ctx, "rp-id");
  if (value === rpId) return;
  throw new SetupError(
    `RP_ID is now ${rpId}, but this database was set up with ${value}. Changing it would orphan every passkey. Set RP_ID=${value}, with a PUBLIC_ORIGIN at or under it, or see "Changing the origin" in docs/operating.md.`,
  );
}
