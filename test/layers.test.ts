import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

/** A module imports only from those before it. docs/architecture.md says what each is for. */
const order =
  "platform outbox text mail data-users webhooks identity people passkeys occupancy reidentification access campaigns lifecycle account staff api server".split(
    " ",
  );

function importsIn(folder: string) {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    /(?<!\.test)\.tsx?$/.test(name),
  );
  const found = files.flatMap((name) =>
    [...readFileSync(join(folder, name), "utf8").matchAll(/^(?:import|export) (type )?[^;]*?from "(\.[^"]+)"/gm)].map(
      ([, type, path]) => ({
        file: join(folder, name),
        typeOnly: Boolean(type),
        target: join(folder, dirname(name), path),
      }),
    ),
  );
  expect(found.length).toBeGreaterThan(0);
  return found;
}

test("modules import only downwards", () => {
  expect(order).toEqual(expect.arrayContaining(readdirSync("src")));
  const rank = (path: string) =>
    path === "package.json"
      ? -1
      : path.startsWith("src/")
        ? order.indexOf(path.split("/")[1])
        : Number.POSITIVE_INFINITY;
  expect(importsIn("src").filter(({ file, target }) => rank(target) > rank(file))).toEqual([]);
});

test("pages take only types and text from the service, and the client only types", () => {
  expect(importsIn("app").filter(({ target, typeOnly }) => !typeOnly && !/^(app|src\/text)\//.test(target))).toEqual(
    [],
  );
  expect(importsIn("client").filter(({ target, typeOnly }) => !typeOnly && !target.startsWith("client/"))).toEqual([]);
  expect(importsIn("examples").filter(({ target }) => !target.startsWith("examples/"))).toEqual([]);
});
