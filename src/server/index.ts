import { once, setMaxListeners } from "node:events";
import { createServer, type Server, type ServerResponse } from "node:http";
import { setFlagsFromString } from "node:v8";
import { collectDefaultMetrics } from "prom-client";
import { type Clock, messageOf, SetupError, systemClock } from "../platform/index.ts";
import { captureConsole, createLog } from "../platform/log.ts";
import type { Settings } from "../platform/settings.ts";
import { startUpWarnings } from "../platform/warnings.ts";
import { type Core, openCore } from "./core.ts";
import { createListener } from "./listener.ts";
import { prepareNext } from "./next-app.ts";
import { Turns } from "./turns.ts";
import { LARGEST_HEAD_BYTES, refuseUnreadable } from "./unreadable.ts";

export type RunningServer = Pick<Core, "ctx" | "catchUp" | "stop">;

const DRAIN_MS = 10_000;
/** With Node's 511, a burst of connections is dropped by the system, and each waits seconds to try again. */
const BACKLOG = 4096;

/** Opens the database, prepares Next, starts the workers, and only then listens. Stopping undoes those in reverse. */
export async function startServer(
  settings: Settings,
  { dev = false, clock = systemClock }: { dev?: boolean; clock?: Clock } = {},
): Promise<RunningServer> {
  // On a roomy machine V8 lets the heap grow to four times what is live before it collects. This keeps memory level.
  setFlagsFromString("--heap-growing-percent=60");
  const log = createLog(settings.logLevel);
  if (!dev) captureConsole(log);
  for (const warning of startUpWarnings(settings)) log.warn(warning);
  const core = await openCore(settings, clock, log);
  try {
    const app = await prepareNext(settings, dev);
    collectDefaultMetrics({ register: core.ctx.metrics.registry, eventLoopMonitoringPrecision: 100 });
    core.startWorkers();
    const server = createServer({
      // It outlasts a load balancer's usual minute, so that we never close a connection it is about to use.
      keepAliveTimeout: 75_000,
      requestTimeout: 30_000,
      headersTimeout: 20_000,
      maxHeaderSize: LARGEST_HEAD_BYTES,
    });
    server.on("clientError", (error, socket) => refuseUnreadable(core.ctx, error, socket));
    const drain = drainer(server);
    const stopping = new AbortController();
    // Every waiting status listens to it.
    setMaxListeners(0, stopping.signal);
    const turns = new Turns();
    server.on("connection", () => turns.connectionArrived());
    server.on("request", createListener(core.ctx, app, turns, stopping.signal, dev));
    await once(server.listen(settings.port, settings.host, BACKLOG), "listening").catch((error: unknown) => {
      throw new SetupError(
        `Cannot listen on ${settings.host}:${settings.port} (${messageOf(error)}). Set another PORT or HOST.`,
      );
    });
    log.info({ host: settings.host, port: settings.port, origin: settings.publicOrigin }, "listening");
    return {
      ctx: core.ctx,
      catchUp: core.catchUp,
      async stop() {
        log.info("stopping");
        stopping.abort();
        await drain();
        await core.stop();
        if (dev) await app.close();
        log.info("stopped");
      },
    };
  } catch (error) {
    await core.stop();
    throw error;
  }
}

/** Gives a function that stops listening and waits for the requests in flight. */
function drainer(server: Server): () => Promise<void> {
  const inFlight = new Set<ServerResponse>();
  let draining = false;
  server.on("request", (_request, response) => {
    if (draining) response.shouldKeepAlive = false;
    inFlight.add(response);
    response.once("close", () => {
      inFlight.delete(response);
      if (draining && inFlight.size === 0) server.emit("drained");
    });
  });
  return async () => {
    draining = true;
    for (const response of inFlight) response.shouldKeepAlive = false;
    server.close();
    if (inFlight.size > 0) await once(server, "drained", { signal: AbortSignal.timeout(DRAIN_MS) }).catch(() => {});
    server.closeAllConnections();
  };
}
