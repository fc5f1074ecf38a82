// npm run bench -- [--short] [--only start,status] [--large 1000000] [--memory-minutes 10] [--chart FILE]
// docs/performance.md describes the method. It needs Linux and PostgreSQL's programs.
import { writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { query, startPostgres } from "../test/support/postgres.ts";
import { type Bar, chartOf } from "./chart.ts";
import { compare, type Entrant, type Measure, type Pace, TABLE_HEAD } from "./compare.ts";
import { databaseCost } from "./database-cost.ts";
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
const TURN_SECONDS = 1.5;
const parts = values.only ?? `start,status,journey${values.short ? "" : ",warm,passkey,waiting,cost,lists,mail"}`;
const wanted = (part: string): boolean => parts.split(",").includes(part);
const largeSize = Number(values.large ?? (values.short ? 0 : 1_000_000));
const pace: Pace = {
  warmUpSeconds: 5,
  turnSeconds: TURN_SECONDS,
  turnsInARun: Math.ceil(Number(values.seconds ?? 3) / TURN_SECONDS),
  runs: values.short ? 1 : 3,
};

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
const full = await startTheirs(postgres.url, sink, SMALL, "full");
const bare = await startTheirs(postgres.url, sink, SMALL, "bare");
await query(postgres.url, "CHECKPOINT");
const peers = { "full peer": full, "bare peer": bare };

type Kind = "start" | "status" | "journey";

function entrants(kind: Kind, servers: Record<string, (Server & Record<Kind, Work>) | undefined>) {
  return Object.fromEntries(
    Object.entries(servers).map(([label, server]) => [label, server && { server, work: server[kind] }]),
  );
}

async function measure(part: string, among: Record<string, Entrant | undefined>): Promise<Record<string, Measure>> {
  return wanted(part) ? compare(part, among, pace) : {};
}

console.log(`\n${TABLE_HEAD}`);
const everyone = { ours, ...peers, large };
const start = await measure("start", entrants("start", everyone));
const status = await measure("status", {
  ...entrants("status", everyone),
  ...(!values.short && {
    "full peer, cookie cache": { server: full, work: full.cachedStatus },
    "empty route": { server: full, work: full.empty },
  }),
});
const journey = await measure("journey", entrants("journey", everyone));
// V8 is still compiling a journey after its first five seconds, so it is measured again.
const warm = await measure("warm", entrants("journey", { ours, ...peers }));
await measure("passkey", { ours: { server: ours, work: ours.passkey } });

const ratio = (a?: Measure, b?: Measure): number => (a?.perSecond ?? Number.NaN) / (b?.perSecond ?? Number.NaN);
const times = (value: number): string => `${value.toFixed(2)}×`;
console.log(
  "\n| Work | ÷ full peer | ÷ bare peer | The bare peer's CPU ÷ ours | Large ÷ small |\n|---|--:|--:|--:|--:|",
);
for (const [name, each] of Object.entries({ start, status, journey, warm })) {
  if (!each.ours) continue;
  const cpu = (each["bare peer"]?.cpuMs ?? Number.NaN) / each.ours.cpuMs;
  const ratios = [ratio(each.ours, each["full peer"]), ratio(each.ours, each["bare peer"]), cpu];
  console.log(
    `| ${name} | ${ratios.map(times).join(" | ")} | ${each.large ? times(ratio(each.large, each.ours)) : ""} |`,
  );
}

const lowest = (...measured: Record<string, Measure>[]): number =>
  Math.min(
    ...measured.flatMap((each) => (each.ours ? Object.keys(peers).map((peer) => ratio(each.ours, each[peer])) : [])),
  );
const bars: Bar[] = [
  { label: "Start, against the peer", ratio: lowest(start), target: 1.5 },
  { label: "Status, against the peer", ratio: lowest(status), target: 3 },
  { label: "Journey, against the peer", ratio: lowest(journey, warm), target: 1.2 },
  ...Object.entries({ Start: start, Status: status, Journey: journey }).map(([name, each]) => ({
    label: `${name}, large against small`,
    ratio: ratio(each.large, each.ours),
    target: 0.9,
  })),
].filter((bar) => Number.isFinite(bar.ratio));
console.log("\nThe lowest of each:");
for (const bar of bars)
  console.log(
    `${bar.label}: ${times(bar.ratio)} (target ${bar.target}×, ${bar.ratio >= bar.target ? "met" : "missed"})`,
  );
if (values.chart) writeFileSync(values.chart, chartOf(bars));
if (status["empty route"])
  console.log(
    `Status: ${times(ratio(status.ours, status["empty route"]))} an empty route, ${times(ratio(status.ours, status["full peer, cookie cache"]))} the peer's cookie cache`,
  );
const resident = Object.entries({ ours, ...peers }).map(([label, each]) => `${label} ${each.residentMiB().toFixed(0)}`);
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
if (Number(values["memory-minutes"]) > 0) await memory({ ours, "bare peer": bare }, Number(values["memory-minutes"]));
await Promise.all([ours, full, bare].map((server) => server.stop()));
console.log(`This took ${process.uptime().toFixed(0)} seconds`);
process.exit(0);
