// The operating guide's own commands, as they are written.
import { exec } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { blockIn } from "../support/docs.ts";
import { createDatabase, postgresProgram, query, startPostgres } from "../support/postgres.ts";

const postgres = await startPostgres("-c fsync=off");
afterAll(postgres.remove);

function follow(words: string, DATABASE_URL = "") {
  const PATH = [dirname(postgresProgram("pg_dump")), process.env.PATH].join(delimiter);
  const env = { PATH, DATABASE_URL, PGHOST: "127.0.0.1", PGPORT: new URL(postgres.url).port, PGUSER: "postgres" };
  return promisify(exec)(blockIn("operating.md", words), { cwd: postgres.folder, env });
}

test("a backup takes the service's DATABASE_URL, survives a failed run, and restores", async () => {
  const url = await createDatabase(postgres.url);
  await query(url, `CREATE SCHEMA "Consent ID"; CREATE TABLE "Consent ID".sample AS SELECT 7 AS kept`);
  const [schema, other] = ["schema=Consent%20ID", "sslmode=disable"];
  for (const ending of ["", `?${schema}&${other}`, `?${other}&${schema}`, `?${schema}`])
    await follow("pg_dump", url + ending);

  const dump = () => readFileSync(join(postgres.folder, "consent-id.dump"));
  const good = dump();
  await expect(follow("pg_dump", `${url}_missing`)).rejects.toThrow(/does not exist/);
  expect(dump()).toEqual(good);

  await follow("pg_restore");
  expect(await query(new URL("/restored", url).href, `SELECT * FROM "Consent ID".sample`)).toEqual([{ kept: 7 }]);
});
