import { setTimeout as sleep } from "node:timers/promises";
import { Client, Pool } from "undici";
import { CONNECTIONS, correct, httpTo, takeTurn } from "./load.ts";
import type { Ours } from "./ours.ts";

const WAIT_SECONDS = 25;
const WATCH_SECONDS = 5;
/** They arrive in groups, as they would over a few seconds, and so stay within MAX_REQUESTS_IN_FLIGHT. */
const GROUP = 100;

/** What it costs a fresh instance to hold statuses open, each for a request of its own. */
export async function measureWaiting(ours: Ours, count: number): Promise<string> {
  const paths: string[] = [];
  let next = 0;
  await Promise.all(
    Array.from({ length: CONNECTIONS }, async () => {
      while (next < count) paths.push(await ours.pendingStatus(next++));
    }),
  );
  const [first = ""] = paths;
  const server = await ours.startAnother();
  const http = httpTo(server.url);
  await takeTurn(async () => correct(await http(first, ours.bearer), 200, "pending"), 3);

  // Connections are accepted in order, so once a new one is answered, those before it have arrived.
  async function caughtUp(): Promise<void> {
    const client = new Client(server.url);
    await (await client.request({ method: "GET", path: first, headers: ours.bearer })).body.text();
    await client.close();
  }

  const before = server.residentMiB();
  const pool = new Pool(server.url);
  let answered = 0;
  const answers: Promise<string>[] = [];
  for (const path of paths) {
    const reply = pool.request({ method: "GET", path: `${path}?wait=${WAIT_SECONDS}`, headers: ours.bearer });
    answers.push(reply.then(({ body }) => body.text(), String).finally(() => answered++));
    if (answers.length % GROUP === 0) await caughtUp();
  }
  await sleep(500);
  const cpuBefore = server.cpuMs();
  await sleep(WATCH_SECONDS * 1000);
  const cores = (server.cpuMs() - cpuBefore) / (WATCH_SECONDS * 1000);
  const [grown, held] = [server.residentMiB() - before, count - answered];

  await fetch(ours.url + paths.at(-1), { method: "DELETE", headers: ours.bearer });
  const cancelledAt = performance.now();
  const heard = (await answers.at(-1))?.includes('"reason":"cancelled"') ? performance.now() - cancelledAt : Number.NaN;
  await server.stop();
  const right = (await Promise.all(answers)).filter((text) => text.includes('"token-ref"')).length;
  return `${held} statuses waiting: ${grown.toFixed(0)} MiB more, and ${cores.toFixed(3)} of a core. One cancelled on another instance answered after ${heard.toFixed(0)} ms. ${right} of ${count} had their answer by shutdown`;
}
