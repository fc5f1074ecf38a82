// npm run bench:checks -- [KEYS]. A provider's batch check against its single one, and what it does to a customer's journey.
import { setTimeout as sleep } from "node:timers/promises";
import { MOST_ROWS } from "../src/api/route.ts";
import { newId } from "../src/platform/ids.ts";
import { boundTo, Keyring } from "../src/platform/keyring.ts";
import { accessBody } from "../test/support/api.ts";
import { copyTools } from "../test/support/copies.ts";
import { query, startPostgres } from "../test/support/postgres.ts";
import { correct, httpTo, percentile } from "./load.ts";
import { startOurs } from "./ours.ts";
import { meterOf } from "./seed.ts";
import { startSink } from "./sink.ts";

const count = Number(process.argv[2] ?? 200_000);
const SINGLES = Math.min(count, 4000);

const postgres = await startPostgres("-c shared_buffers=2GB -c max_wal_size=8GB");
process.once("exit", postgres.remove);
const ours = await startOurs(postgres.url, await startSink(), count);
const run = (text: string, values?: unknown[]) => query(ours.env.DATABASE_URL, text, values);
const keyring = new Keyring([Buffer.from(ours.env.SECRET_KEYS, "base64")]);
const provider = await ours.api.addDataUser({ role: "provider" });

/** One customer agrees for real. Every other is given a copy of that consent and that residency. */
async function giveEveryoneConsent(): Promise<{ ak: string; mpxn: string }[]> {
  await ours.agree(0, accessBody({}));
  const [consent] = await run("SELECT * FROM access_records");
  const [resident] = await run("SELECT * FROM residents WHERE mpxn = $1", [consent.mpxn]);
  await run("DELETE FROM residents WHERE id <> $1", [resident.id]);
  const resealed = (from: string, sealed: string) => (id: string) => keyring.seal(id, keyring.open(from, sealed));
  const [terms, home] = [resealed(consent.ak, consent.sealed), resealed(resident.id, resident.sealed)];
  const receipt = resealed(boundTo(consent.ak, "sealed_receipt"), consent.sealed_receipt);
  const { copy } = copyTools(run, keyring);
  const others = await run(
    "SELECT ir, mpxn, person_id FROM identity_records JOIN tenures USING (ir) WHERE mpxn <> $1",
    [meterOf(0)],
  );
  const keys = others.map((row) => ({ ...row, ak: newId("ak") }));
  for (let from = 0; from < keys.length; from += 10_000) {
    const some = keys.slice(from, from + 10_000);
    const consents = some.map((row) => ({
      ...row,
      sealed: terms(row.ak),
      sealed_receipt: receipt(boundTo(row.ak, "sealed_receipt")),
    }));
    const residents = some.map((row) => ({ ...row, id: row.ak, sealed: home(row.ak) }));
    await Promise.all([
      copy("access_records", "ak", consent.ak, consents),
      copy("residents", "id", resident.id, residents),
    ]);
  }
  await run("VACUUM ANALYZE");
  return [consent, ...keys].map(({ ak, mpxn }) => ({ ak, mpxn }));
}

const asked = { "data-type": "HH-CONSUMPTION", duid: ours.duid, from: "2026-01-01" };
// A provider's list is in no order of ours.
const questions = (await giveEveryoneConsent())
  .sort((a, b) => (a.ak < b.ak ? -1 : 1))
  .map((key) => ({ ...key, ...asked }));
const batches = Array.from({ length: Math.ceil(count / MOST_ROWS) }, (_, n) =>
  JSON.stringify({ checks: questions.slice(n * MOST_ROWS, (n + 1) * MOST_ROWS) }),
);
const http = httpTo(ours.url);
const headers = { authorization: `Bearer ${provider.token}`, "content-type": "application/json" };
let peakMiB = 0;

/** One call at a time. Each key is checked for the first time that day, so its day is written too. */
async function rateOf<T>(keys: number, calls: T[], send: (each: T) => ReturnType<typeof http>): Promise<number> {
  await run("TRUNCATE covered_days");
  const began = performance.now();
  let covered = 0;
  for (const each of calls) covered += correct(await send(each), 200).text.split('"covers":true').length - 1;
  if (covered !== keys) throw new Error(`Only ${covered} of ${keys} checks covered`);
  return (keys * 1000) / (performance.now() - began);
}

const singly = (): Promise<number> =>
  rateOf(SINGLES, questions.slice(0, SINGLES), ({ ak, ...rest }) =>
    http(`/v1/access-records/${ak}/check?${new URLSearchParams(rest)}`, headers),
  );

const inBatches = (): Promise<number> =>
  rateOf(count, batches, (body) => {
    peakMiB = Math.max(peakMiB, ours.residentMiB());
    return http("/v1/access-checks", headers, body);
  });

/** The median time of a lone customer's journeys. */
async function journeyMsWhile(work: Promise<unknown>): Promise<number> {
  let isOver = false;
  const over = work.finally(() => {
    isOver = true;
  });
  const times: number[] = [];
  for (; !isOver; await sleep(100)) {
    const began = performance.now();
    await ours.journey(1);
    times.push(performance.now() - began);
  }
  await over;
  return percentile(times, 0.5);
}

// To warm up.
await singly();
for (let turn = 0; turn < 200; turn += 1) await ours.journey(1);
const restingMiB = ours.residentMiB();
const [batch, single] = [await inBatches(), await singly()];
console.log(
  `${count} keys: ${single.toFixed(0)} a second singly, ${batch.toFixed(0)} in batches: ${(batch / single).toFixed(1)} times.`,
);
const [usual, beside] = [await journeyMsWhile(sleep(8000)), await journeyMsWhile(inBatches())];
console.log(
  `A journey: ${usual.toFixed(0)} ms alone, ${beside.toFixed(0)} ms beside the batches: ${(beside / usual).toFixed(2)} times.`,
);
console.log(`Resident MiB: ${restingMiB.toFixed(0)} before the batches, ${peakMiB.toFixed(0)} at most during them.`);
await ours.stop();
process.exit(0);
