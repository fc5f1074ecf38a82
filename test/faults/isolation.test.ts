// Whoever waited for a lock must see what its holder wrote, whatever level the database gives transactions by default.
import { afterAll, describe, expect, test } from "vitest";
import { conversion } from "../../prisma/conversion/index.ts";
import { type Database, type SqlDatabase, sql } from "../../src/platform/database.ts";
import { createLog } from "../../src/platform/log.ts";
import { readStorageSettings } from "../../src/platform/settings.ts";
import { openStorage } from "../../src/platform/storage.ts";
import { newKey } from "../support/api.ts";
import { createDatabase, query, startPostgres } from "../support/postgres.ts";
import { startPgBouncer } from "./pgbouncer.ts";

const postgres = await startPostgres("-c fsync=off");
const pgbouncer = await startPgBouncer(postgres, 20);
afterAll(() => {
  pgbouncer.stop();
  postgres.remove();
});

const AT_ONCE = 8;

async function countUnderLock(db: SqlDatabase) {
  await db.rows(sql`SELECT pg_advisory_xact_lock(1)::text`);
  await db.rows(sql`INSERT INTO turns SELECT count(*) + 1 FROM turns, pg_sleep(0.005)`);
}

const ways = {
  "a hand-written transaction": (db: Database) => db.sqlTransaction(countUnderLock),
  "a Prisma transaction": (db: Database) => db.transaction(countUnderLock),
  "a lone statement": (db: Database) =>
    db.rows(sql`
    WITH next AS (UPDATE counter SET n = n + 1 FROM pg_sleep(0.005) RETURNING n) INSERT INTO turns SELECT n FROM next`),
  "a lone Prisma statement": (db: Database) => db.models.$executeRaw`
    WITH next AS (UPDATE counter SET n = n + 1 FROM pg_sleep(0.005) RETURNING n) INSERT INTO turns SELECT n FROM next`,
};

describe.each([
  ["repeatable read", "directly", (url: string) => url],
  ["repeatable read", "through PgBouncer", pgbouncer.through],
  ["serializable", "directly", (url: string) => url],
  ["serializable", "through PgBouncer", pgbouncer.through],
])("a database whose default is %s, reached %s", async (level, route, reach) => {
  const url = await createDatabase(postgres.url);
  await query(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET default_transaction_isolation = '${level}'`);
  const settings = readStorageSettings({ DATABASE_URL: reach(url), SECRET_KEYS: newKey() });
  const { db, close } = await openStorage(settings, conversion, createLog("silent"));
  afterAll(close);

  test.each(Object.entries(ways))("%s sees the one before it", async (_, takeTurn) => {
    await db.rows(sql`DROP TABLE IF EXISTS turns, counter`);
    await db.rows(sql`CREATE TABLE turns (n int)`);
    await db.rows(sql`CREATE TABLE counter AS SELECT 0 AS n`);
    await Promise.all(Array.from({ length: AT_ONCE }, () => takeTurn(db)));
    expect(await db.rows(sql`SELECT n FROM turns ORDER BY n`)).toEqual(
      Array.from({ length: AT_ONCE }, (_, index) => ({ n: index + 1 })),
    );
  });

  test(`others who connect ${route} keep the default`, async () => {
    expect(await query(reach(url), "SHOW transaction_isolation")).toEqual([{ transaction_isolation: level }]);
  });
});
