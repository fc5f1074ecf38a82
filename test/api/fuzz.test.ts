import fc from "fast-check";
import { expect, test } from "vitest";
import { routes } from "../../app/_lib/api-routes.ts";
import { askForALook } from "../../src/operations/household.ts";
import { personAt } from "../../src/people/store.ts";
import { accessBody, recordBody, verification } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "10000" });
const [owner, dcc, spare] = [
  await world.addDataUser(),
  await world.addDataUser({ role: "dcc" }),
  await world.addDataUser(),
];
const provider = await world.addDataUser({ role: "provider" });
const record = await owner.addRecord({ mpxn: "1234567890123" });

const awkward = [
  "",
  " ",
  "\0",
  "a\0b",
  "\ud800",
  "x".repeat(3000),
  "0000-01-01",
  "9999-12-31",
  "9999-12-31T23:59:59-23:59",
  "1800-01-01T00:00:00+23:59",
  "'; --",
  "__proto__",
  "%",
  1e308,
  -1,
  2 ** 31,
  0.5,
  null,
  true,
  [],
  {},
  [null],
  [[]],
];
const values = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom(...awkward) },
  fc.jsonValue({ maxDepth: 3 }),
  fc.string({ unit: "binary" }),
);

function pathsIn(value: unknown): string[][] {
  const children = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return [[], ...children.flatMap(([key, inner]) => pathsIn(inner).map((path) => [key, ...path]))];
}

function withValue(whole, [key, ...rest]: string[], value: unknown) {
  return key === undefined
    ? value
    : Object.assign(Array.isArray(whole) ? [...whole] : { ...whole }, { [key]: withValue(whole[key], rest, value) });
}

const address = { addressLine1: "1 Sample Street", addressLine2: "", townCity: "Sampleton", postcode: "ZZ99 9ZZ" };
const fuller = {
  email: "sample@example.com",
  "principal-verification": { ...verification("verified"), reference: "r", detail: {} },
};
const starting = {
  method: "magic-link",
  mpxn: record.mpxn,
  "redirect-url": null,
  state: "s",
  language: "cy",
  "expires-in": 60,
  "number-matching": true,
};
/** Richer than the documented examples, and valid here, so that a changed field reaches the database. No body names a host that is not ours. */
const bodies = {
  createIdentityRecord: {
    ...recordBody("123456"),
    ...fuller,
    "pii-principal": { mpxn: "123456", "move-in-date": "2020-01-01", address },
  },
  changeIdentityRecord: { ...fuller, address, "move-in-date": "2020-01-01", "move-out-date": null },
  reidentify: starting,
  reidentifyOwnRecord: starting,
  createAccessRecord: accessBody({ ir: record.ir, expiry: "2090-01-01T00:00:00Z" }),
  replaceAccessRecord: accessBody({ expiry: "2090-01-01T00:00:00Z" }),
  createWebhook: {
    "callback-url": "http://127.0.0.1/never-called",
    "event-types": ["consent.withdrawal"],
    "alert-email": null,
    "notify-days-before": 1,
  },
  changeWebhook: { "event-types": ["consent.withdrawal"], "rotate-secret": true, "notify-days-before": 1 },
  createVoid: { duid: spare.duid, "import-id": "none", "created-from": "2020-01-01", reason: "r", "dry-run": false },
  reportTenancyChange: { mpxn: "654321", "effective-date": "2020-01-01", "source-reference": "r" },
};

async function newDispute(): Promise<string> {
  const displaced = await owner.addRecord();
  await owner.addRecord({ mpxn: displaced.mpxn, moveIn: "2024-01-01" });
  await askForALook(world.ctx(), await personAt(world.ctx(), displaced.email), displaced.mpxn);
  const { disputes } = (await world.admin("GET", "/v1/admin/disputes")).body;
  return disputes.find(({ mpxn }) => mpxn === displaced.mpxn)["dispute-id"];
}

const ids = {
  "dispute-id": await newDispute(),
  ir: (await owner.addRecord()).ir,
  duid: spare.duid,
  ak: (await owner.ok("POST", "/v1/access-records", accessBody({ ir: record.ir })))["access-token"].key,
  wid: (
    await owner.ok("POST", "/v1/webhooks", {
      ...bodies.createWebhook,
      "callback-url": "http://127.0.0.1/never-called-either",
    })
  ).wid,
};
const callerFor = ({ access }) => (access === "operator" ? world.admin : ({ dcc, provider }[access] ?? owner).call);

test.each(routes.filter(({ body }) => body).map((route) => [route.operationId, route] as const))(
  "no body makes %s fail",
  async (id, route) => {
    const good = bodies[id] ?? route.example;
    // The first good body settles it.
    if (route.path.includes("{dispute-id}")) ids["dispute-id"] = await newDispute();
    const send = (body: unknown) =>
      callerFor(route)(
        route.method,
        route.path.replace(/\{([\w-]+)\}/g, (_, name) => ids[name]),
        body,
      );
    expect((await send(good)).status).toBeLessThan(300);
    const survives = async (path: string[], value: unknown) => {
      expect((await send(withValue(good, path, value))).status).toBeLessThan(500);
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(...pathsIn(good)), values, survives), { seed: 1, numRuns: 200 });
  },
);

test("no path or query makes any route fail", async () => {
  const texts = values.map((value) =>
    encodeURIComponent(`x${JSON.stringify(value).replace(/\\u0000/g, "\0")}`.toWellFormed()),
  );
  const survives = async (route, text: string, key: string) => {
    const path = `${route.path.replace(/\{[\w-]+\}/g, text)}?${key}=${text.slice(1)}`;
    expect((await callerFor(route)(route.method, path, route.body && route.example)).status).toBeLessThan(500);
  };
  const keys = fc.constantFrom("mpxn", "email", "cursor", "limit", "state", "subject", "reason");
  const withIds = routes.filter(({ path, query }) => query || path.includes("{"));
  await fc.assert(fc.asyncProperty(fc.constantFrom(...withIds), texts, keys, survives), { seed: 1, numRuns: 500 });
});

test("no answer from a device makes a ceremony fail, or confirms it", async () => {
  const mine = await owner.addRecord();
  const passkey = await world.enrol(owner, mine);
  const { url, tokenRef } = await owner.start(mine);
  const browser = world.visit(url);
  const noise = fc.oneof(
    values,
    fc.uint8Array({ maxLength: 300 }).map((bytes) => Buffer.from(bytes).toString("base64url")),
  );
  const refused = async (creating: boolean, field: string, value: unknown) => {
    const { options } = await browser.press(creating ? "create-passkey" : "use-passkey");
    const answer = creating ? new SoftPasskey(ORIGIN).create(options) : passkey.get(options);
    const path =
      field === "signed" ? ["response", creating ? "attestationObject" : "authenticatorData"] : field.split(".");
    expect(
      (
        await browser.press(creating ? "create-passkey" : "use-passkey", {
          answer: withValue(answer, path, value) ?? null,
        })
      ).problem,
    ).toMatch(/^passkey-/);
  };
  const fields = fc.constantFrom("id", "type", "response", "response.clientDataJSON", "signed", "signed");
  await fc.assert(fc.asyncProperty(fc.boolean(), fields, noise, refused), { seed: 1, numRuns: 150 });
  expect((await owner.status(tokenRef)).status).toBe("pending");
});
