import pg from "pg";
import { afterAll, expect, test } from "vitest";
import { ADMIN_TOKEN, newEmail, newMeter, recordBody } from "../support/api.ts";
import { until } from "../support/ports.ts";
import { startCluster } from "./cluster.ts";

const cluster = await startCluster();
afterAll(cluster.stop);

/** Kills the first instance part of the way through, which the lock of a meter that comes late makes sure of. */
async function killedDuring(name: "voids" | "erasures", body: object, headers: object, held: string, hasBegun) {
  const holder = new pg.Client(cluster.env.DATABASE_URL);
  await holder.connect();
  await holder.query("SELECT pg_advisory_lock(hashtextextended($1, 0))", [held]);
  const sent = cluster
    .sendTo(0)(`/v1/admin/${name}`, {
      method: "POST",
      body: JSON.stringify(body),
      headers: { ...headers, Authorization: `Bearer ${ADMIN_TOKEN}`, "Content-Type": "application/json" },
    })
    .catch(() => undefined);
  const listed = async () => (await cluster.admin("GET", `/v1/admin/${name}`)).body[name];
  const job = await until("it to begin", async () => (await listed()).find(hasBegun));
  await cluster.restart(0, "SIGKILL");
  await Promise.all([sent, holder.end()]);
  expect(job.state).toBe("running");
  return { job, listed };
}

test("a void that is killed, and sent again with its key, goes on under one vid", async () => {
  const [owner, last, key] = [await cluster.addDataUser(), newMeter(), { "Idempotency-Key": "a void" }];
  for (const mpxns of [...Array.from({ length: 6 }, () => Array.from({ length: 100 }, newMeter)), [last]])
    await owner.ok("POST", "/v1/identity-records/batch", { "identity-records": mpxns.map((mpxn) => recordBody(mpxn)) });
  const body = { duid: owner.duid, reason: "A sample reason" };
  const { job, listed } = await killedDuring("voids", body, key, last, ({ voided }) => voided > 0);
  expect((await cluster.admin("POST", "/v1/admin/voids", body, key)).body).toMatchObject({ vid: job.vid, voided: 601 });
  expect(await listed()).toMatchObject([{ vid: job.vid, state: "void" }]);
});

test("an erasure that is killed finishes by itself", async () => {
  const [owner, email] = [await cluster.addDataUser(), newEmail()];
  await owner.addRecord({ email, moveIn: "2024-01-01" });
  const { mpxn } = await owner.addRecord({ email, moveIn: "2010-01-01" });
  const body = { email, reason: "A sample reason" };
  const { job, listed } = await killedDuring("erasures", body, {}, mpxn, (each) => each["records-erased"] > 0);
  await expect
    .poll(listed, { timeout: 60_000, interval: 500 })
    .toMatchObject([{ "erasure-id": job["erasure-id"], state: "erased", "records-erased": 2 }]);
});
