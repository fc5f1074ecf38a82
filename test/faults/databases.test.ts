// The databases that people really use, with the service in this process.
import { execFileSync } from "node:child_process";
import { chownSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { lockMeters } from "../../src/identity/meter.ts";
import { byShares, firstInLine } from "../../src/outbox/due.ts";
import { claimJobs, dropJobsOfRecord, settleJobs } from "../../src/outbox/jobs.ts";
import { systemClock } from "../../src/platform/clock.ts";
import { type Context, inTransaction } from "../../src/platform/context.ts";
import { sql } from "../../src/platform/database.ts";
import { databaseFault } from "../../src/platform/database-errors.ts";
import { newId } from "../../src/platform/ids.ts";
import { checkReady } from "../../src/platform/installation.ts";
import { createLog } from "../../src/platform/log.ts";
import { readMigrations } from "../../src/platform/migrate.ts";
import { readSettings } from "../../src/platform/settings.ts";
import { openCore } from "../../src/server/core.ts";
import { sweep } from "../../src/server/retention.ts";
import { baseSettings, connectApi, newMeter, recordBody } from "../support/api.ts";
import { callRoute } from "../support/in-process.ts";
import { until } from "../support/ports.ts";
import { createDatabase, query, startPostgres } from "../support/postgres.ts";
import { runCommand } from "../support/processes.ts";
import { startPgBouncer } from "./pgbouncer.ts";

const [postgres, inbox] = [await startPostgres("-c fsync=off"), await startInbox()];
const pgbouncer = await startPgBouncer(postgres, 20);
afterAll(async () => {
  pgbouncer.stop();
  await inbox.stop();
  postgres.remove();
});
const ORIGIN = "http://localhost:3000";
const { SECRET_KEYS } = JSON.parse(readFileSync("test/fixtures/0.1.0.json", "utf8"));
const env = { ...baseSettings(ORIGIN, inbox.port), SECRET_KEYS, REQUESTS_PER_MINUTE: "1000000" };
const routes = { directly: (url: string) => url, "through PgBouncer": pgbouncer.through };
const asRole = (url: string, username: string) => Object.assign(new URL(url), { username }).href;

async function open(DATABASE_URL: string) {
  const core = await openCore(readSettings({ ...env, DATABASE_URL }), systemClock, createLog("silent"));
  onTestFinished(core.stop);
  return core;
}

/** Opens the service, and shows that it works by having it send a link. */
async function serving(url: string) {
  const { ctx, startWorkers } = await open(url);
  startWorkers();
  const send = (path: string, init: RequestInit) =>
    callRoute({ ...ctx, transactionId: newId("tid") }, new Request(ORIGIN + path, init));
  const dataUser = await (await connectApi(send, inbox)).addDataUser();
  const record = await dataUser.addRecord({ moveIn: "2021-06-01" });
  const status = await dataUser.status((await dataUser.start(record)).tokenRef);
  expect(Math.round((Date.parse(status["expires-at"]) - Date.now()) / 300_000)).toBe(3);
  expect(JSON.stringify(await dataUser.ok("GET", `/v1/identity-records/${record.ir}`))).toContain('"2021-06-01"');
  return { ctx, dataUser };
}

async function released010() {
  const url = await createDatabase(postgres.url);
  await query(url, readFileSync("test/fixtures/0.1.0.sql", "utf8"));
  return url;
}

const schemasOf = async (url: string) =>
  (await query(url, "SELECT DISTINCT schemaname FROM pg_tables WHERE schemaname !~ '^(pg_|information)'")).map(
    (row) => row.schemaname,
  );

describe.each(Object.entries(routes))("connected %s", (_, route) => {
  test("a frozen transaction fails only its own meter, and the server ends it", async () => {
    const url = await createDatabase(postgres.url);
    const [{ ctx: frozen }, { dataUser }] = [await open(route(url)), await serving(route(url))];
    const mpxn = newMeter();
    const create = (meter: string) => dataUser.call("POST", "/v1/identity-records", recordBody(meter));
    let thaw = () => {};
    const freeze = new Promise<void>((resolve) => {
      thaw = resolve;
    });
    const holding = inTransaction(frozen, (ctx) => lockMeters(ctx, [mpxn]).then(() => freeze)).catch((error) => error);
    await until("the lock", async () => (await query(url, "SELECT FROM pg_locks WHERE locktype = 'advisory'")).length);

    let answered = false;
    const waiters = Promise.all(Array.from({ length: 30 }, () => create(mpxn))).finally(() => {
      answered = true;
    });
    await sleep(1000);
    const [bystanders, waiting] = [[], []] as number[][];
    while (!answered) {
      bystanders.push((await create(newMeter())).status);
      waiting.push((await query(url, "SELECT FROM pg_locks WHERE NOT granted")).length);
    }
    expect(new Set((await waiters).map(({ outcome }) => outcome))).toEqual(new Set(["503 SRV001"]));
    expect([new Set(bystanders), bystanders.length > 3]).toEqual([new Set([201]), true]);
    expect(waiting.at(-1)).toBeLessThanOrEqual(2);
    expect(waiting.toSorted((a, b) => a - b)[waiting.length >> 1]).toBe(2);

    await until("the meter to be free", async () => (await create(mpxn)).status === 201);
    expect(readFileSync(join(postgres.folder, "log"), "utf8")).toContain("idle-in-transaction timeout");
    thaw();
    expect(databaseFault(await holding)).toBeDefined();
  });

  test("every way of asking has the server's timeouts, and outwaits a short lock", async () => {
    const url = await createDatabase(postgres.url);
    const { db } = (await open(route(url))).ctx;
    const ask = sql`SELECT current_setting('statement_timeout') || ' ' || current_setting('lock_timeout') AS limits`;
    const answers = [
      await db.rows(ask),
      await db.models.$queryRaw(ask),
      await db.transaction((inner) => inner.rows(ask)),
      await db.sqlTransaction((inner) => inner.rows(ask)),
    ];
    expect(answers.flat()).toEqual(Array(4).fill({ limits: "7s 100ms" }));

    const holding = query(url, "BEGIN; LOCK budgets; SELECT pg_sleep(1); COMMIT");
    await until(
      "the lock",
      async () => (await query(url, "SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'")).length,
    );
    const row = (id: string) => ({ data: [{ id, used: 1, resetsAt: new Date() }] });
    let effects = 0;
    await Promise.all([
      holding,
      db.rows(sql`INSERT INTO budgets VALUES ('a', 1, now())`),
      db.models.budget.createMany(row("b")),
      db.transaction(async (inner) => {
        inner.afterCommit(() => effects++);
        await inner.models.budget.createMany(row("c"));
      }),
    ]);
    expect([await db.models.budget.count(), effects]).toEqual([3, 1]);
  });

  test("?schema= holds a new installation, whatever the server's DateStyle", async () => {
    const url = await createDatabase(postgres.url);
    await query(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET DateStyle = 'SQL, DMY'`);
    await serving(`${route(url)}?schema=Consent%20ID`);
    await open(route(url));
    expect(await schemasOf(url)).toEqual(["Consent ID"]);
  });

  test("upgrading outwaits a reader, leaves the tables where they are, and resumes when it is cut short", async () => {
    const url = await released010();
    const reader = new pg.Client(url);
    await reader.connect();
    onTestFinished(() => reader.end());
    // A backup, say. It holds off the change to the outbox.
    await reader.query("BEGIN; SELECT FROM outbox");
    const upgrade = () =>
      runCommand(["migrate"], { DATABASE_URL: `${route(url)}?schema=ignored_by_0_1_0`, SECRET_KEYS });
    const first = upgrade();
    await until(
      "the migration to wait",
      async () => (await query(url, "SELECT FROM pg_locks WHERE NOT granted AND relation = 'outbox'::regclass")).length,
      60,
    );
    await query(url, "SELECT pg_cancel_backend(pid) FROM pg_locks WHERE NOT granted AND relation = 'outbox'::regclass");
    // As 0.2.0 left a migration whose indexes it had not finished.
    await query(
      url,
      "DROP INDEX passkeys_person_id_idx; UPDATE _prisma_migrations SET finished_at = NULL WHERE migration_name LIKE '%_people'",
    );
    expect((await first).status).toBe(1);
    await reader.query("COMMIT");

    expect(await Promise.all([upgrade(), upgrade()])).toMatchObject([{ status: 0 }, { status: 0 }]);
    expect(await query(url, "SELECT FROM pg_indexes WHERE indexname = 'passkeys_person_id_idx'")).toHaveLength(1);
    const ledger = await query(url, "SELECT finished_at IS NOT NULL AS done FROM _prisma_migrations");
    expect(ledger).toEqual((await readMigrations()).map(() => ({ done: true })));
    expect(await schemasOf(url)).toEqual(["public"]);
  });
});

test("a role with a schema of its own runs there", async () => {
  const url = await createDatabase(postgres.url);
  await query(url, "CREATE ROLE tenant LOGIN; CREATE SCHEMA AUTHORIZATION tenant");
  await serving(asRole(url, "tenant"));
  expect(await schemasOf(url)).toEqual(["tenant"]);
});

test("a role that owns nothing is told what to do, and runs once that is done as the docs say", async () => {
  const url = await createDatabase(postgres.url);
  await query(url, "CREATE ROLE consent_id_service LOGIN");
  const service = asRole(url, "consent_id_service");
  await expect(open(service)).rejects.toThrow(/Run `consent-id migrate`/);
  expect(await runCommand(["migrate"], { DATABASE_URL: url, SECRET_KEYS })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("up to date"),
  });
  await expect(open(service)).rejects.toThrow(/A role that owns nothing/);
  await query(url, /```sql\n(GRANT[^`]+)```/.exec(readFileSync("docs/operating.md", "utf8"))?.[1] ?? "no grants");
  await serving(service);
  await query(url, "REVOKE ALL ON outbox FROM consent_id_service");
  await expect(open(service)).rejects.toThrow(/may not use outbox/);
});

const configure = async (...settings: string[]) => {
  for (const setting of settings) await query(postgres.url, `ALTER SYSTEM ${setting}`);
  await query(postgres.url, "SELECT pg_reload_conf()");
};

test("a read-only database is not ready, until it takes writes again", async () => {
  const { ctx } = await open(await createDatabase(postgres.url));
  const fault = () => checkReady(ctx).catch(databaseFault);
  await configure("SET default_transaction_read_only = on");
  await expect.poll(fault).toBe("away");
  await configure("RESET default_transaction_read_only");
  await expect.poll(fault).toBeUndefined();
});

test("a private certificate authority is named with sslrootcert", async () => {
  const [key, certificate] = ["server.key", "server.crt"].map((name) => join(postgres.folder, name));
  const request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -addext subjectAltName=DNS:localhost";
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "pipe" });
  // PostgreSQL reads only a key of its own, and its user may not be able to run the openssl on our PATH.
  const { uid, gid } = statSync(join(postgres.folder, "data"));
  chownSync(key, uid, gid);
  await configure(`SET ssl_key_file = '${key}'`, `SET ssl_cert_file = '${certificate}'`, "SET ssl = on");
  const url = `${(await createDatabase(postgres.url)).replace("127.0.0.1", "localhost")}?sslmode=require`;
  await expect(open(url)).rejects.toThrow(/Add sslrootcert=FILE/);
  await serving(`${url}&sslrootcert=${certificate}`);
});

test("beside 200,000 jobs and budgets, erasing, claiming and sweeping read only what they need", async () => {
  const url = await createDatabase(postgres.url);
  const { ctx: outer } = await open(url);
  const rowsRead = (work: (ctx: Context) => Promise<unknown>) =>
    outer.db.transaction(async (db) => {
      const count = async () =>
        (
          await db.rows<{ n: number }>(sql`
          SELECT sum(pg_stat_get_xact_tuples_returned(oid))::int AS n FROM pg_class WHERE relname ~ '^(outbox|budgets)'`)
        )[0].n;
      const before = await count();
      await work({ ...outer, db });
      return (await count()) - before;
    });
  const everything = async (ctx: Context) => {
    await dropJobsOfRecord(ctx, "ir_7");
    const now = ctx.clock.now();
    const { jobs } = await claimJobs(ctx, { due: byShares(now, { kind: "mail" }, { perQueue: 100, inAll: 300 }, []) });
    const [cursor, ration] = [
      { awaited: "", bulk: "", isBulksTurn: false },
      { most: sql`10`, only: sql`true` },
    ];
    await claimJobs(ctx, { due: firstInLine(now, { kind: "mail" }, cursor, ration) }, ["7", "8"]);
    await settleJobs(
      ctx,
      jobs.map(({ id }, index) => ({ id, retryAt: index % 2 ? new Date(2100, 0) : undefined })),
      {},
    );
    await claimJobs(ctx, { due: byShares(now, { kind: "webhook" }, { perQueue: 8, inAll: 500 }, []) });
    await sweep(ctx);
  };
  // The plans are made while the tables are empty, as they are in service.
  await rowsRead(everything);
  await query(
    url,
    `INSERT INTO outbox (id, kind, lane, ir, sealed, attempts, run_at, created_at)
     SELECT n, 'mail', CASE WHEN n < 200000 THEN 'flood' ELSE 'bystander' END, 'ir_' || n, '', 0,
       now() - (200001 - n) * interval '1 ms', now() FROM generate_series(1, 200000) n;
     INSERT INTO budgets SELECT n, 1, now() + (n - 3) * interval '1 hour' FROM generate_series(1, 200000) n`,
  );
  const unanalysed = await rowsRead(everything);
  expect(await query(url, "SELECT FROM outbox WHERE lane = 'bystander' AND run_at < now()")).toEqual([]);
  await query(url, "ANALYZE");
  const read = [unanalysed, await rowsRead(everything)];
  expect(read.filter((rows) => rows < 100 || rows > 2000)).toEqual([]);
});
