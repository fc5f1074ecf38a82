import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";

export const LOOPBACK = "127.0.0.1";

/**
 * The port asked for, or another if that is taken. Those are below the range that the system hands out, so that no
 * outgoing connection takes one in the seconds before its server listens.
 */
export async function freePort(wanted: number = randomInt(15_000, 30_000), triesLeft = 50): Promise<number> {
  const probe = createServer();
  try {
    await once(probe.listen(wanted, LOOPBACK), "listening");
  } catch (error) {
    if (triesLeft === 0) throw error;
    return freePort(undefined, triesLeft - 1);
  }
  await once(probe.close(), "close");
  return wanted;
}
