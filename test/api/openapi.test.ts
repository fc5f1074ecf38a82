import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { routes } from "../../app/_lib/api-routes.ts";
import { openApiDocument } from "../../src/api/openapi.ts";
import { accessBody, newMeter } from "../support/api.ts";

const document = JSON.parse(JSON.stringify(openApiDocument(routes, "https://id.example")));
const operations = Object.values(document.paths).flatMap(Object.values);
const ajv = new Ajv2020({ strict: false, validateFormats: false });

/** The value with one key left out, for each key at any depth. */
function lacking(value): unknown[] {
  if (typeof value !== "object" || value === null) return [];
  if (Array.isArray(value)) return lacking(value[0]).map((first) => [first, ...value.slice(1)]);
  return Object.keys(value).flatMap((key) =>
    [undefined, ...lacking(value[key])].map((inner) => ({ ...value, [key]: inner })),
  );
}

test.each([
  [
    "POST",
    "/v1/identity-records/reidentify",
    { mpxn: newMeter(), method: "magic-link", "access-record": accessBody({}) },
  ],
  [
    "POST",
    "/v1/identity-records/reidentify",
    { "expected-email": "sample@example.com", method: "magic-link", "access-record": accessBody({}) },
  ],
  ["POST", "/v1/access-records", accessBody({ token: "mlr_1" })],
  ["POST", "/v1/access-records", accessBody({ ir: "ir_1", basis: "uk-contract" })],
  ["PUT", "/v1/access-records/{ak}", accessBody({})],
])("the schema of %s %s requires just what the service does", (method, path, whole) => {
  const { body } = routes.find((route) => route.method === method && route.path === path);
  const { schema } = document.paths[path][method.toLowerCase()].requestBody.content["application/json"];
  const isDocumented = ajv.compile({ ...schema, components: document.components });
  expect(body.safeParse(whole).success).toBe(true);
  const bodies = [whole, ...lacking(whole)].map((each) => JSON.parse(JSON.stringify(each)));
  expect(bodies.filter((each) => isDocumented(each) !== body.safeParse(each).success)).toEqual([]);
});

test("bodies have names, and numbers are numbers", () => {
  const bodies = operations.flatMap(({ requestBody }) => requestBody?.content["application/json"].schema ?? []);
  expect(new Set(bodies.map((schema) => Object.keys(schema).join()))).toEqual(new Set(["$ref"]));
  const numbers = operations.flatMap(({ parameters }) => parameters).filter(({ name }) => /^(limit|wait)$/.test(name));
  expect(new Set(numbers.map(({ schema }) => schema.type))).toEqual(new Set(["integer"]));
});

test("every time filter takes an offset whose plus was not escaped", () => {
  const filters = routes
    .flatMap(({ query }) => Object.values(query?.shape ?? {}))
    .filter((field) => field.safeParse("2026-06-01T00:00:00+01:00").data === "2026-05-31T23:00:00Z");
  expect(filters.length).toBeGreaterThanOrEqual(4);
  for (const field of filters) expect(field.parse("2026-06-01T00:00:00 01:00")).toBe("2026-05-31T23:00:00Z");
});
