import { CONNECTIONS, customerFor, type Work } from "./load.ts";
import type { Server } from "./servers.ts";

/** One customer's journey, which pauses after each step and gives that step's name. */
export type Journey = (customer: number) => AsyncGenerator<string>;

export function wholeOf(journey: Journey, customers: number): Work {
  return async (connection) => {
    for await (const _ of journey(customerFor(connection, customers)));
  };
}

const AT_ONCE = 10 * CONNECTIONS;

/** Takes many customers through one step before any takes the next, so that the server's CPU time is that step's alone. */
export async function cpuByStep(server: Server, journey: Journey, rounds: number): Promise<Map<string, number>> {
  const costs = new Map<string, number>();
  for (let round = 0; round < rounds; round += 1) {
    const journeys = Array.from({ length: AT_ONCE }, (_, n) => journey(round * AT_ONCE + n));
    for (;;) {
      const [before, queue] = [server.cpuMs(), journeys.values()];
      let step: string | undefined;
      const advance = async (): Promise<void> => {
        for (const each of queue) step = (await each.next()).value;
      };
      await Promise.all(Array.from({ length: CONNECTIONS }, advance));
      if (!step) break;
      costs.set(step, (costs.get(step) ?? 0) + (server.cpuMs() - before) / (AT_ONCE * rounds));
    }
  }
  return costs;
}
