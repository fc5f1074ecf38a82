import { expect, test } from "vitest";
import { parseMigration, readMigrations } from "./migration-files.ts";

test("concurrent index builds are taken out of a migration's script", () => {
  const build = "CREATE UNIQUE INDEX CONCURRENTLY a_idx\n  ON a (b);";
  expect(parseMigration("1_sample", `ALTER TABLE a ADD b TEXT;\r\n${build}`)).toMatchObject({
    script: "ALTER TABLE a ADD b TEXT;\n",
    indexes: [{ name: "a_idx", statement: build }],
  });
});

test("no migration reads the whole of a table that the first release made while it blocks writes to it", async () => {
  const [first, ...later] = await readMigrations();
  const released = new RegExp(`(?:ON|ALTER TABLE) (?:${first.script.match(/(?<=CREATE TABLE )\w+/g)?.join("|")})\\b`);
  const statements = later.flatMap(({ script }) => script.replace(/--.*/g, "").split(";"));
  const touching = statements.filter((statement) => released.test(statement));
  expect(touching.length).toBeGreaterThan(0);
  const scans = /CREATE (UNIQUE )?INDEX|UNIQUE|SET NOT NULL| TYPE |(CHECK|FOREIGN KEY)(?![\s\S]*NOT VALID)/;
  expect(touching.filter((statement) => scans.test(statement))).toEqual([]);
});
