import { percentile, type Turn, takeTurn, type Work } from "./load.ts";
import type { Server } from "./servers.ts";

export type Entrant = { server: Server; work: Work | undefined };
export type Pace = { warmUpSeconds: number; turnSeconds: number; turnsInARun: number; runs: number };
/** `cpuMs` is the server process's, for each piece of work. Other programs disturb it far less than they do a rate. */
export type Measure = { perSecond: number; p99: number; cpuMs: number; wrong: number };

export const TABLE_HEAD =
  "| Work | Who | A second | Each run | p99, ms | CPU, ms each | Wrong |\n|---|---|--:|--:|--:|--:|--:|";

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

/** Warms each up, then prints and gives its median run. They take short turns, so a slow spell falls on all alike. */
export async function compare(
  name: string,
  entrants: Record<string, Entrant | undefined>,
  { warmUpSeconds, turnSeconds, turnsInARun, runs }: Pace,
): Promise<Record<string, Measure>> {
  const present = Object.entries(entrants).flatMap(([label, entrant]) =>
    entrant?.work ? [{ label, server: entrant.server, work: entrant.work, turns: [] as TimedTurn[] }] : [],
  );
  for (const { work } of present) await takeTurn(work, warmUpSeconds);
  for (let round = 0; round < runs * turnsInARun; round += 1) {
    for (const { server, work, turns } of round % 2 ? present.toReversed() : present) {
      const before = server.cpuMs();
      turns.push({ ...(await takeTurn(work, turnSeconds)), cpuMs: server.cpuMs() - before });
    }
  }
  const medians = present.map(({ label, turns }) => {
    const each = Array.from({ length: runs }, (_, run) =>
      measureOf(turns.slice(run * turnsInARun, (run + 1) * turnsInARun)),
    );
    const median = each.toSorted((a, b) => a.perSecond - b.perSecond)[runs >> 1] as Measure;
    const rates = each.map((run) => run.perSecond.toFixed(0)).join(", ");
    const cells = [median.perSecond.toFixed(0), rates, median.p99.toFixed(0), median.cpuMs.toFixed(2)];
    console.log(`| ${name} | ${label} | ${cells.join(" | ")} | ${measureOf(turns).wrong} |`);
    return [label, median];
  });
  return Object.fromEntries(medians);
}
