import { percentile, type Turn, takeTurn, type Work } from "./load.ts";
import type { Server } from "./servers.ts";

export type Entrant = { server: Server; work: Work };
export type Pace = { warmUpSeconds: number; seconds: number };
/** `cpuMs` is the server process's, for each piece of work. Other programs disturb it far less than they do a rate. */
export type Measure = { perSecond: number; p99: number; cpuMs: number; wrong: number };

export const TABLE_HEAD = "| Work | Who | A second | p99, ms | CPU, ms each | Wrong |\n|---|---|--:|--:|--:|--:|";

const TURN_SECONDS = 1.5;

type TimedTurn = Turn & { cpuMs: number };

function measureOf(turns: TimedTurn[]): Measure {
  const latencies = turns.flatMap((turn) => turn.latencies);
  const total = (field: "ms" | "cpuMs" | "wrong"): number => turns.reduce((sum, turn) => sum + turn[field], 0);
  return {
    perSecond: (latencies.length * 1000) / total("ms"),
    p99: percentile(latencies, 0.99),
    cpuMs: total("cpuMs") / latencies.length,
    wrong: total("wrong"),
  };
}

/** Warms each up, then measures it. They take short turns in a changing order, so a slow spell falls on all alike. */
export async function compare(
  name: string,
  entrants: Record<string, Entrant>,
  { warmUpSeconds, seconds }: Pace,
): Promise<Record<string, Measure>> {
  const present = Object.entries(entrants).map(([label, entrant]) => ({ label, ...entrant, turns: [] as TimedTurn[] }));
  // The warm-up is in turns too, or the first to finish it would go cold while the others had theirs.
  for (let round = 0; round < warmUpSeconds / TURN_SECONDS; round += 1)
    for (const { work } of present) await takeTurn(work, TURN_SECONDS);
  for (let round = 0; round < seconds / TURN_SECONDS; round += 1) {
    const first = round % present.length;
    for (const { server, work, turns } of [...present.slice(first), ...present.slice(0, first)]) {
      const before = server.cpuMs();
      turns.push({ ...(await takeTurn(work, TURN_SECONDS)), cpuMs: server.cpuMs() - before });
    }
  }
  const measures = present.map(({ label, turns }) => [label, measureOf(turns)] as const);
  for (const [label, { perSecond, p99, cpuMs, wrong }] of measures)
    console.log(`| ${[name, label, perSecond.toFixed(0), p99.toFixed(0), cpuMs.toFixed(2), wrong].join(" | ")} |`);
  return Object.fromEntries(measures);
}
