import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** Below the range that the system hands out, so that no outgoing connection takes it while its server is down. */
export async function freePort(): Promise<number> {
  const port = randomInt(15_000, 30_000);
  const probe = createServer();
  if (!(await once(probe.listen(port, "127.0.0.1"), "listening").catch(() => false))) return freePort();
  await once(probe.close(), "close");
  return port;
}

/** Waits until `look` gives something, and gives it. */
export async function until<T>(what: string, look: () => T | Promise<T>, seconds = 20): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(20)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${what}`);
}
