import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { type Inbox, startInbox } from "../../cli/demo/inbox.ts";
import { baseSettings, connectApi, type Send } from "../support/api.ts";
import { freePort } from "../support/ports.ts";
import { createDatabase, startPostgres } from "../support/postgres.ts";
import { serve } from "../support/processes.ts";

type RelayMode =
  | "working"
  | "stopped"
  | "hanging"
  | 451
  | 550
  | { secondsAfterDot: number }
  | { perSecond: number }
  | { secondsToGreet: number };

/** Settings for an instance whose machine's clock is this far ahead. */
export const skewedBy = (seconds: number) => ({
  NODE_OPTIONS: `--import=${new URL("skewed-clock.mjs", import.meta.url)}`,
  SKEW_SECONDS: String(seconds),
});

/** An SMTP relay on one port that can be made to misbehave. `messages` outlives each change. */
async function startRelay() {
  const port = await freePort();
  const inboxes: Inbox[] = [];
  const slowlyTaken: string[] = [];
  let throttled = 0;
  let stop: () => Promise<unknown> = async () => {};
  async function become(mode: RelayMode) {
    await stop();
    stop = async () => {};
    if (mode === "hanging") {
      const sockets: Socket[] = [];
      const server = createServer((socket) => sockets.push(socket.on("error", () => {})));
      await once(server.listen(port, "127.0.0.1"), "listening");
      // The hung connections stay open and silent, so the service must time them out for itself.
      stop = async () => server.close() && sockets.map((socket) => socket.unref());
    } else if (typeof mode === "object" && "perSecond" in mode) {
      const taken: number[] = [];
      const inbox = await startInbox(port, {
        onRcptTo(_address, _session, done) {
          if (performance.now() - (taken.at(-mode.perSecond) ?? -1000) < 1000) {
            throttled += 1;
            return done(Object.assign(new Error("Throttling failure: Maximum rate exceeded"), { responseCode: 454 }));
          }
          taken.push(performance.now());
          done();
        },
      });
      inboxes.push(inbox);
      stop = inbox.stop;
    } else if (typeof mode === "object" && "secondsToGreet" in mode) {
      const inbox = await startInbox(port, {
        onConnect: (_session, done) => void setTimeout(done, mode.secondsToGreet * 1000),
      });
      inboxes.push(inbox);
      stop = inbox.stop;
    } else if (typeof mode === "object") {
      const slow = await startInbox(port, {
        onData(stream, { envelope }, done) {
          slowlyTaken.push(envelope.rcptTo[0].address);
          stream.resume().on("end", () => setTimeout(done, mode.secondsAfterDot * 1000));
        },
      });
      stop = slow.stop;
    } else if (mode !== "stopped") {
      const refusal =
        typeof mode === "number"
          ? Object.assign(new Error(mode === 550 ? "No such user" : "Not now"), { responseCode: mode })
          : undefined;
      const inbox = await startInbox(port, { onRcptTo: (_address, _session, done) => done(refusal) });
      inboxes.push(inbox);
      stop = inbox.stop;
    }
  }
  await become("working");
  return {
    port,
    become,
    /** The recipient of each mail given to a slow relay, in order. */
    slowlyTaken,
    /** How many mails have been turned away for coming too fast. */
    throttled: () => throttled,
    get messages() {
      return inboxes.flatMap(({ messages }) => messages);
    },
  };
}

/** Two instances, started at once on an empty PostgreSQL database. `send` alternates between them. */
export async function startCluster(settings = {}) {
  const [postgres, relay, ports] = [await startPostgres(), await startRelay(), [await freePort(), await freePort()]];
  const origin = `http://localhost:${ports[0]}`;
  const env = { ...baseSettings(origin, relay.port), DATABASE_URL: await createDatabase(postgres.url), ...settings };
  const instances = await Promise.all(ports.map((port) => serve(port, env)));
  const everyRun = [...instances];
  let turn = 0;
  const sendTo =
    (index: number): Send =>
    (path, init) =>
      fetch(instances[index].url + path, { ...init, signal: AbortSignal.timeout(15_000) });
  const send: Send = (path, init) => sendTo(turn++ % 2)(path, init);
  return {
    ...(await connectApi(send, relay)),
    env,
    origin,
    postgres,
    relay,
    instances,
    send,
    sendTo,
    logs: () => everyRun.map(({ output }) => output.stdout + output.stderr).join(""),
    /** Stops one with this signal, starts it again, and gives how it ended. */
    async restart(index: number, signal: NodeJS.Signals = "SIGTERM", changes = {}) {
      const ending = await instances[index].stop(signal);
      instances[index] = await serve(ports[index], { ...env, ...changes });
      everyRun.push(instances[index]);
      return ending;
    },
    async stop() {
      await Promise.all(instances.map((instance) => instance.stop("SIGKILL")));
      await relay.become("stopped");
      postgres.remove();
    },
  };
}
