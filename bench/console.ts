// How long the console's first page takes with many requests behind it. Run `npx tsx bench/console.ts [REQUESTS]` after a build.
import { setTimeout as sleep } from "node:timers/promises";
import { startInbox } from "../cli/demo/inbox.ts";
import { baseSettings, connectApi } from "../test/support/api.ts";
import { freePort } from "../test/support/ports.ts";
import { query, startPostgres } from "../test/support/postgres.ts";
import { serve } from "../test/support/processes.ts";
import { httpStaff } from "../test/support/staff.ts";

const REQUESTS = Number(process.argv[2] ?? 1_000_000);
const [COMPANIES, BATCH, LOADS] = [20, 100_000, 20];

/** Spread evenly over the last 23 hours, so that all are in view. Seven in ten are confirmed, and each has its audit events. */
const SEED = `
  WITH given AS (
    SELECT 'mlr_' || left(md5(n::text), 24) AS ref, ($4::text[])[1 + n % ${COMPANIES}] AS duid,
      (ARRAY['magic-link', 'passkey-assert', 'passkey-register'])[1 + n % 3] AS method,
      (ARRAY['timed-out', 'timed-out', 'declined'])[1 + n / 60 % 10] AS reason,
      $5::timestamptz - interval '23 hours' * (1 - n::float / $3) AS at, n
    FROM generate_series($1::int, $2::int) n
  ), requests AS (
    INSERT INTO reidentifications (token_ref, secret_hash, duid, mpxn, method, by_meter, candidate_irs, email_fallback,
      status, reason, mail_failed, created_at, expires_at, confirmed_at)
    SELECT ref, ref, duid, (1e12 + n)::text, method, true, '{}', false,
      CASE WHEN reason IS NULL THEN 'confirmed' ELSE 'expired' END, reason, false, at, at, CASE WHEN reason IS NULL THEN at END
    FROM given
  )
  INSERT INTO audit_events (at, actor, action, subject)
  SELECT at, duid, 'reidentification.' || action, ref
  FROM given, unnest(ARRAY['started.' || method, coalesce(reason, 'confirmed')]) action`;

const [postgres, inbox, port] = [
  await startPostgres("-c fsync=off -c max_wal_size=4GB"),
  await startInbox(),
  await freePort(),
];
const origin = `http://localhost:${port}`;
const env = { ...baseSettings(origin, inbox.port), DATABASE_URL: postgres.url };
let server = await serve(port, env);
try {
  const api = await connectApi((path, init) => fetch(server.url + path, init), inbox);
  const duids: string[] = [];
  for (let n = 0; n < COMPANIES; n += 1) duids.push((await api.addDataUser({ "display-name": `Sample ${n}` })).duid);
  const { request } = await httpStaff({ ...api, origin }, "operator");
  await server.stop();

  const now = new Date();
  for (let from = 1; from <= REQUESTS; from += BATCH)
    await query(postgres.url, SEED, [from, Math.min(REQUESTS, from + BATCH - 1), REQUESTS, duids, now]);
  await query(postgres.url, "DELETE FROM request_counts_progress; ANALYZE");

  server = await serve(port, env);
  const began = performance.now();
  const counted = "SELECT coalesce(sum(count), 0)::int AS n FROM request_counts WHERE outcome = 'started'";
  while ((await query(postgres.url, counted))[0].n < REQUESTS) await sleep(500);
  console.log(`Counting ${REQUESTS} requests from nothing took ${((performance.now() - began) / 1000).toFixed(0)} s.`);

  for (const path of ["/console", "/console?span=week", "/console/requests?result=declined", "/console/audit"]) {
    const times: number[] = [];
    for (let load = 0; load < LOADS; load += 1) {
      const sent = performance.now();
      const { status, text } = await request(path);
      times.push(performance.now() - sent);
      const isWhole = path.startsWith("/console/") || text.includes(REQUESTS.toLocaleString("en-GB"));
      if (status !== 200 || !isWhole) throw new Error(`${path} answered ${status}, or without the total`);
    }
    const [first = 0] = times;
    times.sort((a, b) => a - b);
    console.log(
      `${path}: median ${times[LOADS / 2]?.toFixed(0)} ms, slowest ${times.at(-1)?.toFixed(0)} ms, first ${first.toFixed(0)} ms`,
    );
  }
} finally {
  await server.stop();
  await inbox.stop();
  postgres.remove();
}
