import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sql } from "../../src/platform/database.ts";
import { sealedTables } from "../../src/server/keys.ts";
import { openWorld } from "../support/world.ts";

const { db } = (await openWorld()).ctx();
const types = {
  String: "text",
  "String[]": "_text",
  Int: "int4",
  BigInt: "int8",
  Boolean: "bool",
  Json: "jsonb",
  DateTime: "timestamptz",
};

const models = readdirSync("prisma/models")
  .map((name) => readFileSync(`prisma/models/${name}`, "utf8"))
  .join("\n");

/** The columns and indexes that schema.prisma declares, one line each. */
function declared() {
  return [...models.matchAll(/^model \w+ \{([\s\S]*?)@@map\("(\w+)"\)/gm)].flatMap(([, body, table]) => {
    const fields = [...body.matchAll(/^ {2}(\w+) +([\w[\]]+)(\??)(.*)$/gm)].filter(([, , type]) => type in types);
    const columns = new Map(fields.map(([, name, , , rest]) => [name, /@map\("(\w+)"\)/.exec(rest)?.[1] ?? name]));
    return [
      ...fields.flatMap(([, name, type, optional, rest]) => [
        `${table}.${columns.get(name)} ${rest.includes("@db.Date") ? "date" : types[type]} ${optional ? "YES" : "NO"}`,
        ...(/@id|@unique/.test(rest) ? [`${table} unique (${columns.get(name)})`] : []),
      ]),
      ...[...body.matchAll(/@@(index|unique|id)\(\[(.*)\]/g)].map(
        ([, kind, names]) =>
          `${table} ${kind === "index" ? kind : "unique"} (${names
            .split(", ")
            .map((name) => columns.get(name))
            .join(", ")})`,
      ),
    ];
  });
}

const migrated = await db.rows<{ line: string }>(sql`
  SELECT format('%s.%s %s %s', table_name, column_name, udt_name, is_nullable) AS line FROM information_schema.columns
  WHERE table_schema = 'public' AND table_name <> '_prisma_migrations'
  UNION ALL
  SELECT format('%s %s %s', tablename, CASE WHEN indexdef LIKE '%UNIQUE%' THEN 'unique' ELSE 'index' END,
    replace(substring(indexdef FROM '[(][^)]*[)]'), '"', '')) FROM pg_indexes
  WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'`);

test("the migrations make what schema.prisma declares", () => {
  expect(migrated.map(({ line }) => line).sort()).toEqual(declared().sort());
});

test("key rotation knows every sealed column", () => {
  const sealed = migrated.flatMap(({ line }) => /^(\w+\.sealed\w*) /.exec(line)?.[1] ?? []);
  expect(sealedTables.map(({ table, column }) => `${table}.${column}`).sort()).toEqual(sealed.sort());
});
