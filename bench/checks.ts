// npm run bench:checks -- [KEYS]. The batch check's rate against the single check's, through their routes in this process.
import { Readable } from "node:stream";
import type { Handler } from "../app/_lib/api.ts";
import { POST as batchRoute } from "../app/v1/access-checks/route.ts";
import { GET as singleRoute } from "../app/v1/access-records/[ak]/check/route.ts";
import { type AccessRecord, storeAccessRecord } from "../src/access/store.ts";
import type { Terms } from "../src/access/terms.ts";
import { fromTerms } from "../src/access/writing.ts";
import { MOST_ROWS } from "../src/api/route.ts";
import { newId, systemClock } from "../src/platform/index.ts";
import { createLog } from "../src/platform/log.ts";
import { readSettings } from "../src/platform/settings.ts";
import { openCore } from "../src/server/core.ts";
import { withScope } from "../src/server/scope.ts";
import { service } from "../src/server/service.ts";
import { accessBody, baseSettings } from "../test/support/api.ts";
import { freePort } from "../test/support/ports.ts";
import { createDatabase, query, startPostgres } from "../test/support/postgres.ts";
import { emailOf } from "./load.ts";
import { meterOf, storeRecords } from "./seed.ts";

const count = Number(process.argv[2] ?? 20_000);
const SINGLES = Math.min(count, 1000);

const postgres = await startPostgres();
process.once("exit", postgres.remove);
const env = { ...baseSettings("http://localhost", await freePort()), DATABASE_URL: await createDatabase(postgres.url) };
const { ctx, stop } = await openCore(readSettings(env), systemClock, createLog("silent"));
const profile = { displayName: "Sample", returnUrls: [] };
const { duid } = await service.dataUsers.createDataUser(ctx, { ...profile, role: "data_user" });
const provider = await service.dataUsers.createDataUser(ctx, { ...profile, role: "provider", requestsPerMinute: 1e6 });
const token = await service.dataUsers.issueBearerToken(ctx, provider.duid, provider.secret);

const terms = accessBody({ basis: "uk-contract" }) as unknown as Terms;
const questions = Array.from({ length: count }, (_, n) => ({
  ...{ ak: newId("ak"), mpxn: meterOf(n), duid },
  ...{ "data-type": "HH-CONSUMPTION", from: "2026-01-01" },
}));
const batches = Array.from({ length: Math.ceil(count / MOST_ROWS) }, (_, n) =>
  questions.slice(n * MOST_ROWS, (n + 1) * MOST_ROWS),
);
for (const batch of batches) {
  const claim = { moveInDate: "2021-06-01", expressedBy: "data-subject" };
  const records = batch.map(({ mpxn }) => ({ ...claim, mpxn, personal: { email: emailOf(Number(mpxn)) } }));
  const irs = await storeRecords(env.DATABASE_URL, env.SECRET_KEYS, duid, records);
  await ctx.db.sqlTransaction(async (db) => {
    for (const [index, { ak, mpxn }] of batch.entries()) {
      const record: AccessRecord = {
        ...{ ak, mpxn, duid, ir: irs[index] ?? "", handovers: 0, showsIr: true, ...fromTerms(terms) },
        ...{ personId: null, isConfirmed: false, customerConfirmed: "none", state: "ACTIVE", createdAt: new Date() },
        ...{ revokedAt: null, endedBy: null, toldOccupancy: null },
      };
      await storeAccessRecord({ ...ctx, db }, record, { actor: duid, action: "access-record.created", subjects: [ak] });
    }
  });
}
await query(env.DATABASE_URL, "VACUUM ANALYZE");

/** Gives how many of the reply's checks covered. */
async function call(handler: Handler, path: string, params: object, json?: object): Promise<number> {
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  const request = new Request(`http://localhost${path}`, { method: json ? "POST" : "GET", headers });
  const body = Readable.from(json ? [Buffer.from(JSON.stringify(json))] : []);
  const scope = { ctx, labels: { route: "" }, body, signal: () => request.signal };
  const reply = await withScope(scope, () => handler(request, { params: Promise.resolve(params) }));
  return (await reply.text()).split('"covers":true').length - 1;
}

async function rateOf<T>(keys: number, calls: T[], send: (each: T) => Promise<number>): Promise<number> {
  await query(env.DATABASE_URL, "DELETE FROM covered_days");
  const began = performance.now();
  let covered = 0;
  for (const each of calls) covered += await send(each);
  if (covered !== keys) throw new Error(`Only ${covered} of ${keys} checks covered`);
  return (keys * 1000) / (performance.now() - began);
}

// The first round warms both up.
for (const round of [1, 2]) {
  const single = await rateOf(SINGLES, questions.slice(0, SINGLES), ({ ak, ...asked }) =>
    call(singleRoute, `/v1/access-records/${ak}/check?${new URLSearchParams(asked)}`, { ak }),
  );
  const batch = await rateOf(count, batches, (checks) => call(batchRoute, "/v1/access-checks", {}, { checks }));
  const rates = `${single.toFixed(0)} keys a second singly, ${batch.toFixed(0)} in batches`;
  console.log(`Round ${round}: ${rates}, which is ${(batch / single).toFixed(1)} times.`);
}
await stop();
