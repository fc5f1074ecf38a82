// npm run bench:letters. Sets another caller's requests during a full print run against the same requests just before it.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { ConsentIdOperator } from "../client/index.ts";
import { MOST_IN_A_RUN } from "../src/letters/limits.ts";
import { systemClock } from "../src/platform/clock.ts";
import { createLog } from "../src/platform/log.ts";
import { readSettings } from "../src/platform/settings.ts";
import { openCore } from "../src/server/core.ts";
import { addWaitingLetter } from "../test/support/letters.ts";
import { startService } from "./service.ts";

const { env, server, api } = await startService();
const core = await openCore(readSettings(env), systemClock, createLog("error"));
for (let added = 0; added < MOST_IN_A_RUN; added += 1) await addWaitingLetter(core.ctx);
await core.stop();
const company = await api.addDataUser();
const { ir } = await company.addRecord();

/** The median, the 99th percentile and the longest, in milliseconds. */
async function readsDuring(work: Promise<unknown>): Promise<number[]> {
  let isOver = false;
  const over = work.finally(() => {
    isOver = true;
  });
  const ms: number[] = [];
  while (!isOver) {
    const asked = performance.now();
    assert.equal((await company.call("GET", `/v1/identity-records/${ir}`)).status, 200);
    ms.push(performance.now() - asked);
    await sleep(5);
  }
  await over;
  ms.sort((a, b) => a - b);
  return [0.5, 0.99, 1].map((share) => ms[Math.ceil(share * ms.length) - 1] ?? 0);
}

async function print(): Promise<void> {
  const operator = new ConsentIdOperator({ url: server.url, adminToken: env.ADMIN_TOKEN });
  const began = performance.now();
  const { "print-run-id": id, letters } = await operator.takePrintRun();
  assert.ok(id && letters === MOST_IN_A_RUN);
  const { length } = await operator.getPrintRunPdf(id);
  const seconds = (performance.now() - began) / 1000;
  console.log(`${letters} letters, ${(length / 1e6).toFixed(1)} MB, taken and drawn in ${seconds.toFixed(1)} s.`);
}

await readsDuring(sleep(3000));
const [usual, during] = [await readsDuring(sleep(10_000)), await readsDuring(print())];
for (const [index, name] of ["median", "99th percentile", "longest"].entries()) {
  const [before = 0, meanwhile = 0] = [usual[index], during[index]];
  console.log(
    `  Reading a record, ${name}: ${meanwhile.toFixed(1)} ms meanwhile, ${before.toFixed(1)} ms before. Ratio ${(meanwhile / before).toFixed(1)}.`,
  );
}
await server.stop();
