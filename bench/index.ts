// npm run bench -- [--seconds 15] [--large 1000000] [--memory-minutes 10] [--only start,status] [--chart FILE]
// docs/performance.md describes the method. It needs Linux and PostgreSQL's programs.
import { writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { query, startPostgres } from "../test/support/postgres.ts";
import { type Bar, chartOf } from "./chart.ts";
import { databaseCost } from "./database-cost.ts";
import { type Measure, measureOf, percentile, type Turn, takeTurn, type Work } from "./load.ts";
import { type Ours, startOurs } from "./ours.ts";
import { startSink } from "./sink.ts";
import { startTheirs, type Theirs } from "./theirs.ts";

const text = (fallback: string) => ({ type: "string", default: fallback }) as const;
const { values } = parseArgs({
  options: {
    seconds: text("15"),
    large: text("1000000"),
    "memory-minutes": text("10"),
    only: text("start,status,journey,passkey,cost"),
    chart: text(""),
  },
});
const SMALL = 10_000;
const TURN_SECONDS = 3;
/** V8 is still compiling a whole journey after half a minute of it, on both sides. */
const WARM_UP_RUNS = 2;
const [seconds, largeSize, minutes] = [values.seconds, values.large, values["memory-minutes"]].map(Number) as [
  number,
  number,
  number,
];

/** One run of each. They take short turns, so that a slow spell of the machine falls on all alike. */
async function runEach(works: Work[]): Promise<Measure[]> {
  const entrants = works.map((work) => ({ work, turns: [] as Turn[] }));
  for (let round = 0; round * TURN_SECONDS < seconds; round += 1) {
    for (const { work, turns } of round % 2 ? entrants.toReversed() : entrants)
      turns.push(await takeTurn(work, TURN_SECONDS));
  }
  return entrants.map(({ turns }) => measureOf(turns));
}

/** Warms up, then gives each one's median of three runs. */
async function compare(name: string, contenders: Record<string, Work | undefined>): Promise<Record<string, Measure>> {
  if (!values.only.includes(name)) return {};
  const present = Object.entries(contenders).flatMap(([label, work]) => (work ? [{ label, work }] : []));
  const all: Measure[][] = [];
  while (all.length < WARM_UP_RUNS + 3) all.push(await runEach(present.map(({ work }) => work)));
  const medians = present.map(({ label }, index) => {
    const runs = all.slice(WARM_UP_RUNS).map((run) => run[index] as Measure);
    const median = runs.toSorted((a, b) => a.perSecond - b.perSecond)[1] as Measure;
    const wrong = runs.reduce((sum, run) => sum + run.wrong, 0);
    console.log(
      `| ${name} | ${label} | ${median.perSecond.toFixed(0)} | ${runs.map((run) => run.perSecond.toFixed(0)).join(", ")} | ${median.p99.toFixed(0)} | ${wrong} |`,
    );
    return [label, median];
  });
  return Object.fromEntries(medians);
}

async function mailDelay(ours: Ours): Promise<void> {
  const delays: number[] = [];
  for (let count = 0; count < 50; count += 1) delays.push(await sleep(200).then(ours.mailDelay));
  console.log(
    `From the 200 to the mail, idle: median ${percentile(delays, 0.5).toFixed(1)} ms, worst ${Math.max(...delays).toFixed(1)} ms of 50`,
  );
}

/** Both run whole journeys at once. Each figure is the median of one minute's samples. */
async function memory(ours: Ours, theirs: Theirs): Promise<void> {
  const servers = { ours, peer: theirs };
  const loads = Object.values(servers).map((server) => takeTurn(server.journey, minutes * 60));
  const lines = Object.entries(servers).map(async ([label, server]) => {
    const byMinute: string[] = [];
    for (let minute = 0; minute < minutes; minute += 1) {
      const samples: number[] = [];
      for (let count = 0; count < 12; count += 1) samples.push(await sleep(4990).then(server.residentMiB));
      byMinute.push(percentile(samples, 0.5).toFixed(0));
    }
    return `Resident MiB by minute, ${label}: ${byMinute.join(", ")}`;
  });
  for (const line of await Promise.all(lines)) console.log(line);
  console.log(`Wrong replies meanwhile: ${(await Promise.all(loads)).map(({ wrong }) => wrong).join(" and ")}`);
}

const postgres = await startPostgres("-c shared_buffers=2GB -c max_wal_size=8GB");
process.once("exit", postgres.remove).once("SIGINT", () => process.exit(130));
const [{ server_version: version }] = await query(postgres.url, "SHOW server_version");
console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, Node ${process.version}, PostgreSQL ${version}`,
);
const sink = await startSink();
const theirs = await startTheirs(postgres.url, sink, SMALL);
const ours = await startOurs(postgres.url, sink, SMALL);
const large = largeSize > 0 ? await startOurs(postgres.url, sink, largeSize) : undefined;
await query(postgres.url, "CHECKPOINT");

console.log("\n| Work | Who | A second | The three runs | p99, ms | Wrong |\n|---|---|--:|--:|--:|--:|");
const start = await compare("start", { ours: ours.start, peer: theirs.start, large: large?.start });
const status = await compare("status", {
  ours: ours.status,
  peer: theirs.session,
  large: large?.status,
  "peer, cookie cache": theirs.cachedSession,
  "empty route": theirs.empty,
});
const journey = await compare("journey", { ours: ours.journey, peer: theirs.journey, large: large?.journey });
await compare("passkey", { ours: ours.passkey });

const ratio = (a?: Measure, b?: Measure): number => (a?.perSecond ?? Number.NaN) / (b?.perSecond ?? Number.NaN);
const bars: Bar[] = [
  { label: "Start, against the peer", ratio: ratio(start.ours, start.peer), target: 1.3 },
  { label: "Status, against the peer", ratio: ratio(status.ours, status.peer), target: 2 },
  { label: "Journey, against the peer", ratio: ratio(journey.ours, journey.peer), target: 1.2 },
  ...Object.entries({ Start: start, Status: status, Journey: journey }).map(([name, each]) => ({
    label: `${name}, large against small`,
    ratio: ratio(each.large, each.ours),
    target: 0.8,
  })),
].filter((bar) => bar.ratio > 0);
console.log();
for (const bar of bars)
  console.log(
    `${bar.label}: ${bar.ratio.toFixed(2)}× (target ${bar.target}×, ${bar.ratio >= bar.target ? "met" : "missed"})`,
  );
if (status.ours)
  console.log(
    `Status: ${ratio(status.ours, status["empty route"]).toFixed(2)}× an empty route, ${ratio(status.ours, status["peer, cookie cache"]).toFixed(2)}× the peer's cookie cache`,
  );
if (values.chart) writeFileSync(values.chart, chartOf(bars));
for (const [table, bytes] of Object.entries(large?.bytesByTable ?? {})) {
  if (bytes > largeSize)
    console.log(`${table}: ${(bytes / largeSize).toFixed(0)} bytes for each customer, with indexes`);
}
if (large && values.only.includes("cost")) {
  for (const name of ["start", "status", "journey"] as const)
    console.log(`One ${name} costs PostgreSQL ${await databaseCost(postgres.url, large[name], seconds * 2)}`);
}
await large?.stop();
await mailDelay(ours);
if (minutes > 0) await memory(ours, theirs);
await Promise.all([ours.stop(), theirs.stop()]);
process.exit(0);
