import { once } from "node:events";
import { request } from "node:http";
import { connect, type Socket } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { startCluster } from "./cluster.ts";

const cluster = await startCluster({ EMAILS_PER_QUARTER_HOUR: "100000", REQUESTS_PER_MINUTE: "1000000" });
afterAll(() => cluster.stop());

/** On a connection of its own, and timed from when the whole request has left us, so that our own queue is not counted. */
function timed(token: string, path: string, body?: object, open?: Socket) {
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json", Connection: "keep-alive" };
  return new Promise<{ status?: number; retryAfter?: string; reply: string; ms: number }>((resolve, reject) => {
    let sentAt = performance.now();
    const connection = open ? { createConnection: () => open } : { agent: false };
    const options = { method: body ? "POST" : "GET", headers, ...connection };
    const sending = request(cluster.instances[0].url + path, options, async (response) => {
      const ms = performance.now() - sentAt;
      resolve({
        status: response.statusCode,
        retryAfter: response.headers["retry-after"],
        reply: await text(response),
        ms,
      });
    });
    sending.on("error", reject).end(JSON.stringify(body), () => {
      sentAt = performance.now();
    });
  });
}

async function openConnections(count: number) {
  const { port } = new URL(cluster.instances[0].url);
  const sockets = Array.from({ length: count }, () => connect(Number(port), "127.0.0.1"));
  await Promise.all(sockets.map((socket) => once(socket, "connect")));
  return sockets;
}

test.each([
  { connections: "new", opened: 0 },
  { connections: "open", opened: 3000 },
])("3,000 starts on $connections connections are each answered, and a bystander goes ahead", async ({ opened }) => {
  const sockets = await openConnections(opened);
  const [flooder, bystander] = [await cluster.addDataUser(), await cluster.addDataUser()];
  const meters: string[] = [];
  for (let count = 0; count < 100; count += 1) meters.push((await flooder.addRecord()).mpxn);
  const start = (index: number, open?: Socket) =>
    timed(flooder.token, "/v1/identity-records/reidentify", { mpxn: meters[index % 100], method: "magic-link" }, open);
  const look = () => timed(bystander.token, `/v1/identity-records/exists?mpxn=${meters[0]}`);
  // Each route's code is loaded by its first request.
  expect([(await start(0)).status, (await look()).status]).toEqual([200, 200]);

  let flooding = true;
  const flood = Promise.all(Array.from({ length: 3000 }, (_, index) => start(index, sockets[index]))).finally(() => {
    flooding = false;
  });
  const looks = [look()];
  for (; flooding; await sleep(100)) looks.push(look());
  const [starts, looked] = [await flood, await Promise.all(looks)];

  const slowest = (replies: { ms: number }[]) => Math.round(Math.max(...replies.map(({ ms }) => ms)));
  const refused = starts.filter(({ status }) => status !== 200);
  console.log(`${refused.length} refused; slowest start ${slowest(starts)} ms, bystander ${slowest(looked)} ms`);
  expect(refused.filter(({ status, retryAfter }) => status !== 503 || !retryAfter)).toEqual([]);
  expect(refused.filter(({ reply }) => !/requests in progress/.test(reply))).toEqual([]);
  expect(new Set(looked.map(({ status }) => status))).toEqual(new Set([200]));
  expect(cluster.logs()).not.toMatch(/database is away|"level":"error"/);
  // One who waited behind the flood would take about as long as its last start.
  expect(slowest(looked) / slowest(starts)).toBeLessThan(0.85);
  expect((await start(0)).status).toBe(200);
});
