import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

/** A module imports only from those before it. docs/architecture.md says what each is for. */
const order =
  "platform outbox text mail sessions data-users webhooks identity directory people letters passkeys occupancy access reidentification campaigns mail-events operations chores account staff api console server".split(
    " ",
  );

const isSource = (name: string) => /(?<!\.test)\.tsx?$/.test(name);

/** `target` is a path from the project's root, or a package's name. */
function importsOf(file: string) {
  return [...readFileSync(file, "utf8").matchAll(/^(?:import|export) (type )?[^;=]*?from "([^"]+)"/gm)].map(
    ([, type, path]) => ({
      file,
      typeOnly: Boolean(type),
      isPackage: !/^(\.|@\/)/.test(path),
      target: path.startsWith(".") ? join(dirname(file), path) : path.replace(/^@\//, ""),
    }),
  );
}

const sourcesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter(isSource)
    .map((name) => join(folder, name));

function importsIn(folder: string) {
  const found = sourcesIn(folder)
    .flatMap(importsOf)
    .filter(({ isPackage }) => !isPackage);
  expect(found.length).toBeGreaterThan(0);
  return found;
}

test("modules import only downwards", () => {
  expect(order).toEqual(expect.arrayContaining(readdirSync("src")));
  const rank = (path: string) =>
    path === "package.json" || path.startsWith("prisma/")
      ? -1
      : path.startsWith("src/")
        ? order.indexOf(path.split("/")[1])
        : Number.POSITIVE_INFINITY;
  expect(importsIn("src").filter(({ file, target }) => rank(target) > rank(file))).toEqual([]);
});

test("what app/ imports from src/ brings in no database and no package but zod", () => {
  const loadedBy = new Map<string, string>();
  for (const { file, target, typeOnly } of importsIn("app"))
    if (!typeOnly && target.startsWith("src/")) loadedBy.set(target, file);
  const heavy: string[] = [];
  for (const [file, chain] of loadedBy) {
    for (const { target, isPackage } of importsOf(file).filter(({ typeOnly }) => !typeOnly)) {
      if (isPackage ? !/^(zod|node:.*)$/.test(target) : target === "src/platform/database.ts")
        heavy.push(`${chain} > ${file} > ${target}`);
      else if (!isPackage && isSource(target) && !loadedBy.has(target)) loadedBy.set(target, `${chain} > ${file}`);
    }
  }
  expect(loadedBy.size).toBeGreaterThan(0);
  expect(heavy).toEqual([]);
});

test("the API's route files use nothing of Next, since they run without it", () => {
  const shared = ["app/_lib/api.ts", "app/_lib/api-routes.ts", "app/_lib/service.ts"];
  const used = [...sourcesIn("app/v1"), ...shared].flatMap(importsOf).map(({ target }) => target);
  expect(new Set(used.filter((target) => !target.startsWith("src/")))).toEqual(new Set([...shared, "zod"]));
});

test("no page calls notFound(), since app/not-found.tsx draws nothing", () => {
  const callers = importsIn("app").filter(({ file }) =>
    /\bnotFound\b[^;]*"next\/navigation"/.test(readFileSync(file, "utf8")),
  );
  expect(callers).toEqual([]);
});

test("client components do not bring all of the text to the browser", () => {
  const isClient = (file: string) => readFileSync(file, "utf8").startsWith('"use client"');
  const loaded = new Set(
    importsIn("app")
      .map(({ file }) => file)
      .filter(isClient),
  );
  for (const file of loaded) {
    for (const { target, typeOnly, isPackage } of importsOf(file))
      if (!typeOnly && !isPackage && isSource(target)) loaded.add(target);
  }
  expect(loaded).toContain("src/text/browser.ts");
  expect(loaded).not.toContain("src/text/index.ts");
});

test("the client takes only types from the service, and the example nothing", () => {
  expect(importsIn("client").filter(({ target, typeOnly }) => !typeOnly && !target.startsWith("client/"))).toEqual([]);
  expect(importsIn("examples").filter(({ target }) => !target.startsWith("examples/"))).toEqual([]);
});

test("nothing reaches into Next's internals", () => {
  const files = ["app", "cli", "scripts", "src"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(tsx?|mjs)$/.test(name))
      .map((name) => join(folder, name)),
  );
  expect(files.filter((file) => /next\/dist|__NEXT_/.test(readFileSync(file, "utf8")))).toEqual([]);
});

const tables = readdirSync("prisma/models").flatMap((file) =>
  [...readFileSync(join("prisma/models", file), "utf8").matchAll(/^model (\w+) \{.*?@@map\("(\w+)"\)/gms)].map(
    ([, model, name]) => ({ name, model: model[0].toLowerCase() + model.slice(1) }),
  ),
);

/** The sweep and key rotation work on every table, and name none. */
const exempt = /^src\/platform\/generated\//;

const sources = ["app", "cli", "src"]
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
  .filter((file) => isSource(file) && !exempt.test(file))
  .map((file) => ({ file, text: readFileSync(file, "utf8") }));

const filesWith = (pattern: RegExp) => sources.filter(({ text }) => pattern.test(text)).map(({ file }) => file);
const moduleOf = (file: string) => file.split("/")[1];

function writersOf({ name, model }) {
  // The household's store makes one statement from a list of its tables, each with its columns.
  const inSql = `(INSERT INTO|UPDATE|DELETE FROM)\\s+${name}\\b|\\b${name}:\\s+"id personId`;
  return filesWith(new RegExp(`${inSql}|\\b${model}\\s*\\.(create|update|upsert|delete)(Many)?(AndReturn)?\\(`));
}

/** The modules whose SQL may read a table that another owns, because one statement needs both. */
const joins: Record<string, string[]> = {
  data_users: ["access", "account", "campaigns", "occupancy", "reidentification"],
  reidentifications: ["campaigns", "staff"],
  audit_events: ["staff"],
  notices: ["console"],
  // A meter is read in one statement, and a start checks its record in the one that writes it.
  access_records: ["occupancy"],
  people: ["identity", "occupancy"],
  identity_records: ["occupancy", "reidentification"],
  tenancy_changes: ["reidentification"],
  staff_passkeys: ["passkeys"],
};

test("each table is written by one file, its store", () => {
  expect(tables.length).toBeGreaterThan(10);
  const writers = tables.map((table) => [table.name, ...writersOf(table)]);
  expect(writers.filter((names) => names.length !== 2)).toEqual([]);
});

test("SQL names a table only in the module of its store, or in a stated join", () => {
  const strays = tables.flatMap((table) => {
    const allowed = [...writersOf(table).map(moduleOf), ...(joins[table.name] ?? [])];
    const readers = filesWith(new RegExp(`\\b(FROM|JOIN|USING|TABLE)\\s+(\\w+ \\w+,\\s+)*${table.name}\\b`));
    return readers.filter((file) => !allowed.includes(moduleOf(file))).map((file) => `${table.name} ${file}`);
  });
  expect(strays).toEqual([]);
});

test("SQL names its columns", () => {
  const star = /\b(SELECT|RETURNING)\s+\*|\b\w+\.\*(,|\s+FROM)/;
  const bareInsert = /INSERT INTO \S+( AS \w+)?\s+(SELECT|VALUES)/;
  expect([...filesWith(star), ...filesWith(bareInsert)]).toEqual([]);
});
