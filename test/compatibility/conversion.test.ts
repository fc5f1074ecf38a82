// The upgrade as an operator meets it: the built command, on PostgreSQL, with earlier releases still about.
import pg from "pg";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { startPgBouncer } from "../faults/pgbouncer.ts";
import { homesDump, homesFacts } from "../fixtures/homes/index.ts";
import { baseSettings, connectApi, newKey, newMeter, recordBody } from "../support/api.ts";
import { freePort, until } from "../support/ports.ts";
import { createDatabase, query, startPostgres } from "../support/postgres.ts";
import { runCommand, serve, startCommand } from "../support/processes.ts";
import { startReceiver } from "../support/receiver.ts";
import { grownRelease } from "./grown.ts";
import { builtRelease, releases } from "./release.ts";

const [postgres, inbox, receiver] = [await startPostgres("-c fsync=off"), await startInbox(), await startReceiver()];
const pgbouncer = await startPgBouncer(postgres, 20);
afterAll(async () => {
  pgbouncer.stop();
  receiver.stop();
  await inbox.stop();
  postgres.remove();
});
const { SECRET_KEYS } = homesFacts("0.2.0");
const migrate = (DATABASE_URL: string, keys = SECRET_KEYS) =>
  startCommand(["migrate"], { DATABASE_URL, SECRET_KEYS: keys });
const ledger = (url: string) => query(url, "SELECT migration_name FROM _prisma_migrations ORDER BY 1");

async function released(version = "0.2.0") {
  const url = await createDatabase(postgres.url);
  await query(url, homesDump(version, receiver.url));
  return url;
}

/** All that the conversion decides. People's ids are random, so each is known by their address or passkey. */
async function outcome(url: string) {
  const who = (id: string) => `(SELECT coalesce(email_hash, subject_seed) FROM people WHERE person_id = ${id})`;
  const tables = [
    "coalesce(email_hash, subject_seed), subject_seed, subjects, review_at IS NULL FROM people",
    `ir, ${who("t.person_id")}, email_version, state, moved_in_on, owns_verification FROM tenures t`,
    `ak, ${who("t.person_id")}, is_confirmed, handovers, customer_confirmed, ended_by FROM access_records t`,
    `credential_id, ${who("t.person_id")}, ${who("t.set_up_for")}, user_handle FROM passkeys t`,
    `mpxn, ${who("t.person_id")}, ir, moved_in_on, resident_since IS NULL FROM residents t`,
    `token_ref, secret_hash, ARRAY(SELECT ${who("id")} FROM unnest(person_ids) id ORDER BY 1) FROM reidentifications`,
    "kind, lane FROM outbox",
  ];
  const lines = tables.map(
    (table) => `SELECT concat_ws(' ', ${table.replace(/ FROM (\w+( t)?)$/, ") AS line FROM $1")}`,
  );
  return query(url, `${lines.join(" UNION ALL ")} ORDER BY 1`);
}

test("killed in the middle of each long step, then run twice at once behind PgBouncer, it ends as one clean run does", async () => {
  const clean = await createDatabase(postgres.url);
  await grownRelease(clean, 10_000, receiver.url);
  await query(postgres.url, `CREATE DATABASE killed TEMPLATE ${new URL(clean).pathname.slice(1)}`);
  const killed = new URL("/killed", postgres.url).href;
  expect(await migrate(clean).exited).toMatchObject({ status: 0 });

  const holder = new pg.Client(killed);
  await holder.connect();
  onTestFinished(() => holder.end());
  // A lock on one row stops a batch after some of its writes, which is where the kill lands.
  const obstacles = [
    "FROM passkeys ORDER BY credential_id OFFSET 700",
    "FROM access_records ORDER BY mpxn OFFSET 1000",
    "FROM reidentifications ORDER BY token_ref OFFSET 1000",
  ];
  const places: string[] = [];
  for (const obstacle of obstacles) {
    const running = migrate(killed);
    await until("the first migration", async () => (await ledger(killed)).length > 8, 120);
    const [, table, key] = /FROM (\w+) ORDER BY (\w+)/.exec(obstacle) ?? [];
    await holder.query(`BEGIN; SELECT FROM ${table} WHERE ${key} = (SELECT ${key} ${obstacle} LIMIT 1) FOR UPDATE`);
    const waiting = "SELECT FROM pg_stat_activity WHERE datname = 'killed' AND wait_event = 'transactionid'";
    await until("the conversion to wait", async () => (await query(killed, waiting)).length, 240);
    await running.stop("SIGKILL");
    await holder.query("ROLLBACK");
    const [{ step, done_to }] = await query(killed, "SELECT step, done_to FROM conversion");
    places.push(`${step} ${done_to !== ""}`);
  }
  expect(places).toEqual(["2 true", "5 true", "6 true"]);

  const both = [migrate(pgbouncer.through(killed)).exited, migrate(pgbouncer.through(killed)).exited];
  expect(await Promise.all(both)).toMatchObject([{ status: 0 }, { status: 0 }]);
  const expected = await outcome(clean);
  expect(expected.length).toBeGreaterThan(25_000);
  expect(await outcome(killed)).toEqual(expected);
});

test("without all of the keys that the data is under, it changes nothing", async () => {
  const url = await released();
  const before = await ledger(url);
  for (const [keys, message] of [
    ["", /SECRET_KEYS is missing/],
    [newKey(), /none of the keys/],
    [SECRET_KEYS.split(",")[0], /holds data sealed with key/],
  ])
    expect(await migrate(url, keys).exited).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(await ledger(url)).toEqual(before);
});

test("a database that a later release has upgraded is refused", async () => {
  const url = await released();
  await migrate(url).exited;
  await query(
    url,
    "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('a', '', '20990101000000_later', now())",
  );
  expect(await migrate(url).exited).toMatchObject({ status: 1, stderr: expect.stringContaining("A later release") });
});

test.each(releases)(
  "%s fails if it is left running or started again, during the conversion and after it",
  async (version) => {
    const [url, port, facts] = [await released(version), await freePort(), homesFacts(version)];
    const env = {
      ...baseSettings("http://localhost:3000", inbox.port),
      SECRET_KEYS: facts.SECRET_KEYS,
      DATABASE_URL: url,
    };
    const old = await serve(port, env, builtRelease(version));
    onTestFinished(async () => void (await old.stop()));
    const send = (path: string, init?: RequestInit) => fetch(old.url + path, init);
    const { token } = await (await connectApi(send, inbox)).signIn(facts.owner.duid, facts.owner.secret);
    const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
    const { ir, mpxn } = facts.records.settled;
    async function statuses() {
      const calls: [string, string, object?][] = [
        ["GET", `/v1/identity-records/${ir}`],
        ["GET", `/v1/identity-records/exists?mpxn=${mpxn}`],
        ["GET", `/v1/access-records/${facts.aks.settled}`],
        ["GET", `/v1/meter-points/${mpxn}/access-records`],
        ["PATCH", `/v1/identity-records/${ir}`, { "move-in-date": "2021-06-01" }],
        ["POST", "/v1/identity-records", recordBody(newMeter())],
        ["POST", "/v1/identity-records/reidentify", { mpxn, method: "passkey-assert" }],
      ];
      // 0.1.0's own /readyz asks only whether the database answers.
      if (version !== "0.1.0")
        calls.push(
          ["GET", "/readyz"],
          ["GET", `/v1/access-records/${facts.aks.settled}/check?mpxn=${mpxn}&data-type=HH-CONSUMPTION`],
        );
      const answers = new Set<number>();
      for (const [method, path, body] of calls)
        answers.add(Math.floor((await send(path, { method, headers, body: JSON.stringify(body) })).status / 100));
      return [...answers];
    }
    async function expectToFail() {
      expect(await statuses()).toEqual([5]);
      const again = await runCommand(
        ["serve"],
        { ...env, PORT: String(await freePort()), HOST: "127.0.0.1" },
        builtRelease(version),
      );
      expect([again.status, again.stdout.includes('"listening"')]).toEqual([1, false]);
    }
    expect(await statuses()).toEqual([2]);

    // The second migration alters the outbox and the first does not, so a reader of that can stop the upgrade between them.
    const reader = new pg.Client(url);
    await reader.connect();
    onTestFinished(() => reader.end());
    if (version === "0.1.0") await runCommand(["migrate"], env, builtRelease("0.2.0"));
    await reader.query("BEGIN; SELECT FROM outbox");
    const upgrade = migrate(url, facts.SECRET_KEYS);
    const waiting = `FROM pg_locks WHERE NOT granted AND relation = 'outbox'::regclass AND mode = 'AccessExclusiveLock'`;
    await until("the second migration", async () => (await query(url, `SELECT ${waiting}`)).length, 120);
    await query(url, `SELECT pg_cancel_backend(pid) ${waiting}`);
    expect(await upgrade.exited).toMatchObject({ status: 1 });
    await expectToFail();
    expect(await ledger(url)).toHaveLength(9);
    await reader.query("COMMIT");
    expect(await migrate(url, facts.SECRET_KEYS).exited).toMatchObject({ status: 0 });
    await expectToFail();
  },
);
