import { describe, expect, test } from "vitest";
import { routeFiles, routes } from "../../app/_lib/api-routes.ts";
import { httpMethods } from "../../src/api/route.ts";
import { eventTypes } from "../../src/webhooks/event-types.ts";
import { newMeter, recordBody, verification } from "../support/api.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ DATABASE_POOL_SIZE: "2" });
const owner = await world.addDataUser();
const post = (body: BodyInit, type = "application/json") =>
  world.raw("/v1/identity-records", {
    method: "POST",
    body,
    duplex: "half",
    headers: { Authorization: `Bearer ${owner.token}`, "Content-Type": type },
  } as RequestInit);

describe("bad requests", () => {
  test("every field error is reported at once, each naming its field", async () => {
    const reply = await owner.call("POST", "/v1/identity-records", {
      "pii-principal": {
        mpxn: 1200012345679,
        "move-in-date": "2023-02-30",
        address: { addressLine1: "x".repeat(101), townCity: "\0" },
      },
      email: "a@b@example.com",
      "initiate-passkey-registration": true,
    });
    const inAddress = ["addressLine1", "townCity", "postcode"].map((name) => `pii-principal.address.${name}`);
    expect(reply.fields).toEqual([
      "pii-principal.mpxn",
      "pii-principal.move-in-date",
      ...inAddress,
      "expressed-by",
      "email",
      "passkey-return-url",
    ]);
    for (const { field, message } of reply.body.errors) expect(message.startsWith(`${field} `)).toBe(true);
    expect(reply.body.errors[0].message).toMatch(/must be a string/);
  });

  test.each(["{", "[]", "null", "7", `${"[".repeat(30_000)}${"]".repeat(30_000)}`, Buffer.from([0x22, 0xff, 0x22])])(
    "malformed body %#",
    async (body) => {
      expect((await post(body)).outcome).toBe("400 VAL001");
    },
  );

  test("another content type is 415", async () => {
    expect((await post("a=1", "application/x-www-form-urlencoded")).outcome).toBe("415 VAL001");
    expect((await post(JSON.stringify(recordBody(newMeter())), "Application/JSON; charset=utf-8")).status).toBe(201);
  });

  test("an endless body is refused after 64 KiB", async () => {
    let pulled = 0;
    const endless = new ReadableStream({
      pull(controller) {
        pulled += 1024;
        controller.enqueue(new Uint8Array(1024).fill(32));
      },
    });
    expect((await post(endless)).outcome).toBe("413 VAL001");
    expect(pulled).toBeLessThan(70 * 1024);
    expect((await post(JSON.stringify(recordBody(newMeter())).padEnd(65_536))).status).toBe(201);
  });

  test("unknown paths and methods answer in the same shape", async () => {
    expect((await owner.call("GET", "/v1/nothing")).outcome).toBe("404 NOT001");
    expect((await owner.call("GET", "/v1/identity-records/%00")).outcome).toBe("404 NOT001");
    const reply = await owner.call("PUT", "/v1/identity-records/reidentify");
    expect([reply.outcome, reply.headers.get("allow")]).toEqual(["405 VAL001", "POST, GET"]);
  });
});

test("unknown keys are ignored, null is absent, and times come back in UTC", async () => {
  const checked = { ...verification("partial"), "verified-at": "2024-06-01t12:30:45.678+01:00", detail: { any: [1] } };
  const { ir } = await owner.addRecord({
    email: null,
    surprise: 1,
    "initiate-passkey-registration": null,
    "principal-verification": checked,
  });
  const record = (await owner.ok("GET", `/v1/identity-records/${ir}`))["identity-record"];
  expect(record["principal-verification"]).toEqual({ ...checked, "verified-at": "2024-06-01T11:30:45Z" });
  expect(Math.abs(Date.parse(record["created-at"]) - world.now().getTime())).toBeLessThan(600_000);
});

describe("the OpenAPI document", async () => {
  const document = await (await world.send("/v1/openapi.json", {})).json();

  test("has every route that is served, and no other", () => {
    const listed = Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
    );
    expect(listed.sort()).toEqual(
      [...routes.map(({ method, path }) => `${method} ${path}`), "GET /v1/openapi.json"].sort(),
    );
    expect(document.openapi).toBe("3.1.0");
    expect(Object.keys(document.webhooks)).toEqual(expect.arrayContaining([...eventTypes]));
  });

  test("each route's path is its file's place, and each file answers every method", () => {
    for (const [path, file] of routeFiles) expect(Object.keys(file).sort(), path).toEqual(httpMethods.toSorted());
    expect(routes.filter(({ method, path }) => !routeFiles.get(path)?.[method]?.definition)).toEqual([]);
    expect(new Set(routes.map(({ operationId }) => operationId)).size).toBe(routes.length);
  });

  test("has examples that its own schemas accept", () => {
    for (const { method, path, body, example } of routes) {
      const { requestBody, responses } = document.paths[path][method.toLowerCase()];
      if (body) expect(body.safeParse(example).success, path).toBe(true);
      const contents = [requestBody, ...Object.values(responses)]
        .map((part) => part?.content)
        .filter((content) => content?.["application/json"]?.example);
      for (const content of contents) world.conforms.checkBody(path, content, content["application/json"].example);
    }
  });

  test("the check on replies fails for a missing route, status or field", () => {
    const response = { resource: "/", timestamp: "2026-01-01T00:00:00Z", "transaction-id": `tid_${"0".repeat(24)}` };
    expect(() => world.conforms.reply("GET", "/v1/new-route", 200, { response })).toThrow(/not in the document/);
    expect(() => world.conforms.reply("GET", "/v1/records", 418, { response })).toThrow(/not a documented status/);
    expect(() =>
      world.conforms.reply("GET", "/v1/auth/token", 200, { response, "bearer-token": "x", expires: 1, extra: 1 }),
    ).toThrow(/not as documented/);
  });
});
