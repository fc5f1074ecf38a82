// npm run bench -- [--short] [--only start,status] [--seconds 45] [--large 1000000] [--memory-minutes 10] [--chart FILE]
// docs/performance.md describes the method. It needs Linux and PostgreSQL's programs.
import { writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { query, startPostgres } from "../test/support/postgres.ts";
import { type Bar, chartOf } from "./chart.ts";
import { compare, type Measure, TABLE_HEAD } from "./compare.ts";
import { databaseCost } from "./database-cost.ts";
import { cpuByStep } from "./journeys.ts";
import { correct, httpTo, percentile, takeTurn, type Work } from "./load.ts";
import { type Ours, startOurs } from "./ours.ts";
import { meterOf, PAST_CAMPAIGN } from "./seed.ts";
import type { Server } from "./servers.ts";
import { startSink } from "./sink.ts";
import { buildTheirs, startTheirs } from "./theirs.ts";
import { measureWaiting } from "./waiting.ts";

const { values } = parseArgs({
  options: {
    short: { type: "boolean", default: false },
    only: { type: "string" },
    seconds: { type: "string" },
    large: { type: "string" },
    "memory-minutes": { type: "string", default: "0" },
    chart: { type: "string" },
  },
});
const SMALL = 10_000;
const WAITING = 5000;
const parts = values.only ?? `start,status,journey,steps${values.short ? "" : ",passkey,waiting,cost,lists,mail"}`;
const wanted = (part: string): boolean => parts.split(",").includes(part);
const largeSize = Number(values.large ?? (values.short ? 0 : 1_000_000));
const seconds = Number(values.seconds ?? (values.short ? 6 : 45));

async function mailDelay(ours: Ours): Promise<void> {
  const delays: number[] = [];
  for (let count = 0; count < 50; count += 1) delays.push(await sleep(100).then(ours.mailDelay));
  console.log(
    `From the 200 to the mail, idle: median ${percentile(delays, 0.5).toFixed(1)} ms, worst ${Math.max(...delays).toFixed(1)} ms of 50`,
  );
}

/** Nearly every stored request is confirmed and in one campaign, so the other filters have the most to pass over. */
async function lists({ url, bearer }: Ours): Promise<void> {
  const http = httpTo(url);
  const campaign = `campaign=${PAST_CAMPAIGN}`;
  const filters = [
    "",
    campaign,
    `${campaign}&status=pending`,
    "status=confirmed",
    "reason=timed-out",
    `mpxn=${meterOf(1)}`,
  ];
  const paths = filters.map((filter) => `/v1/identity-records/reidentify?${filter}`);
  for (const path of [...paths, `/v1/campaigns/${PAST_CAMPAIGN}`]) {
    const times: number[] = [];
    while (times.length < 7) {
      const began = performance.now();
      correct(await http(path, bearer), 200);
      times.push(performance.now() - began);
    }
    console.log(`GET ${path}: median ${percentile(times, 0.5).toFixed(0)} ms`);
  }
}

/** All run whole journeys at once. Each figure is the median of one minute's samples. */
async function memory(servers: Record<string, Server & { journey: Work }>, minutes: number): Promise<void> {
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

buildTheirs();
const postgres = await startPostgres("-c shared_buffers=2GB -c max_wal_size=8GB");
process.once("exit", postgres.remove);
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(130));
const [{ server_version: version }] = await query(postgres.url, "SHOW server_version");
console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, Node ${process.version}, PostgreSQL ${version}`,
);
const sink = await startSink();
const large = largeSize > 0 ? await startOurs(postgres.url, sink, largeSize) : undefined;
const ours = await startOurs(postgres.url, sink, SMALL);
const control = values.short ? undefined : await startOurs(postgres.url, sink, SMALL);
const peer = await startTheirs(postgres.url, sink, SMALL);
const withPage = await startTheirs(postgres.url, sink, SMALL, "/confirm");
await query(postgres.url, "CHECKPOINT");

async function measure<Kind extends string>(
  kind: Kind,
  warmUpSeconds: number,
  servers: Record<string, (Server & Record<Kind, Work>) | undefined>,
): Promise<Record<string, Measure>> {
  const entrants = Object.entries(servers).flatMap(([label, server]) =>
    server ? [[label, { server, work: server[kind] }]] : [],
  );
  return wanted(kind) ? compare(kind, Object.fromEntries(entrants), { warmUpSeconds, seconds }) : {};
}

console.log(`\n${TABLE_HEAD}`);
const everyone = { ours, control, large, peer };
const start = await measure("start", 12, everyone);
const status = await measure("status", 3, everyone);
// V8 takes thousands of renders to finish compiling a page.
const journey = await measure("journey", 30, { ...everyone, "peer with a page": withPage });
await measure("passkey", 5, { ours });

if (wanted("steps")) {
  console.log("\nCPU for each step, in ms:");
  for (const [label, server] of Object.entries({ ours, peer, "peer with a page": withPage })) {
    const costs = [...(await cpuByStep(server, server.steps, 5))].map(([step, ms]) => `${step} ${ms.toFixed(2)}`);
    console.log(`${label}: ${costs.join(", ")}`);
  }
}

const ratio = (a?: Measure, b?: Measure): number => (a?.perSecond ?? Number.NaN) / (b?.perSecond ?? Number.NaN);
const times = (value: number): string => `${value.toFixed(2)}×`;
const kinds = Object.entries({ Start: start, Status: status, Journey: journey });
const bars: Bar[] = [
  { label: "Start, against the peer", ratio: ratio(start.ours, start.peer), target: 1.5 },
  { label: "Status, against the peer", ratio: ratio(status.ours, status.peer), target: 3 },
  { label: "Journey, against the peer", ratio: ratio(journey.ours, journey.peer), target: 1.1 },
  {
    label: "Journey, against the peer with a page",
    ratio: ratio(journey.ours, journey["peer with a page"]),
    target: 1.7,
  },
  ...kinds.map(([name, each]) => ({
    label: `${name}, large against small`,
    ratio: ratio(each.large, each.ours),
    target: 0.9,
  })),
].filter((bar) => Number.isFinite(bar.ratio));
console.log("");
for (const { label, ratio, target } of bars)
  console.log(`${label}: ${times(ratio)} (target ${target}×, ${ratio >= target ? "met" : "missed"})`);
for (const [name, each] of kinds.filter(([, each]) => each.control)) {
  const agreement = ratio(each.control, each.ours);
  const verdict = Math.abs(agreement - 1) > 0.05 ? ". They differ by over 5%: run for more --seconds" : "";
  console.log(`${name}, the control against ours: ${times(agreement)}${verdict}`);
}
if (values.chart) writeFileSync(values.chart, chartOf(bars));
const resident = Object.entries({ ours, peer, "peer with a page": withPage }).map(
  ([label, each]) => `${label} ${each.residentMiB().toFixed(0)}`,
);
console.log(`Resident MiB after that: ${resident.join(", ")}`);
for (const [table, bytes] of Object.entries(large?.bytesByTable ?? {})) {
  if (bytes > largeSize)
    console.log(`${table}: ${(bytes / largeSize).toFixed(0)} bytes for each customer, with indexes`);
}
if (wanted("cost")) {
  for (const kind of ["start", "status", "journey"] as const)
    console.log(`One ${kind} costs PostgreSQL ${await databaseCost(postgres.url, (large ?? ours)[kind], 3)}`);
}
if (wanted("lists")) await lists(large ?? ours);
await large?.stop();
if (wanted("mail")) await mailDelay(ours);
if (wanted("waiting")) console.log(await measureWaiting(ours, WAITING));
if (Number(values["memory-minutes"]) > 0) await memory({ ours, peer }, Number(values["memory-minutes"]));
await Promise.all([ours, control, peer, withPage].map((server) => server?.stop()));
console.log(`This took ${process.uptime().toFixed(0)} seconds`);
process.exit(0);
