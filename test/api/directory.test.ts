import { expect, test } from "vitest";
import { homeKey, postcodeKey } from "../../src/directory/places.ts";
import { suppliersOf } from "../../src/directory/store.ts";
import { newMeter } from "../support/api.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ REQUESTS_PER_MINUTE: "25" });
const address = { addressLine1: "1 Sample Street", townCity: "Sampleton", postcode: "ZZ99 9ZZ" };
const put = (caller, rows) => caller.call("POST", "/v1/meter-points/batch", { "meter-points": rows });
const resultsOf = async (caller, rows) => (await put(caller, rows)).body.results.map(({ result }) => result);

test("a row adds or replaces, and a bad one is refused alone", async () => {
  const [dcc, supplier] = [await world.addDataUser({ role: "dcc" }), await world.addDataUser()];
  const [mpxn, other] = [newMeter(), newMeter()];
  const row = { mpxn, address, supplier: supplier.duid };
  expect((await put(supplier, [row])).outcome).toBe("403 AUTH003");
  expect((await put(dcc, [null, row, { mpxn: other, address, uprn: "1.00E+11" }])).body.results).toMatchObject([
    { mpxn: null, result: "refused" },
    { mpxn, result: "created" },
    { mpxn: other, result: "refused", errors: [{ field: "uprn" }] },
  ]);
  expect(await suppliersOf(world.ctx(), [mpxn, other])).toEqual(new Map([[mpxn, supplier.duid]]));
  const blank = { ...row, address: { ...address, addressLine2: "" } };
  expect(await resultsOf(dcc, [blank, { ...row, uprn: 7 }, { mpxn, address }])).toEqual([
    "unchanged",
    "updated",
    "updated",
  ]);
  expect(await suppliersOf(world.ctx(), [mpxn])).toEqual(new Map());
});

test("addresses are sealed, and found by postcode and by home", async () => {
  const dcc = await world.addDataUser({ role: "dcc" });
  const here = { ...address, postcode: "ZZ1 1ZZ" };
  const rows = [
    { address: here },
    { address: { ...here, addressLine1: "1, SAMPLE STREET", postcode: "zz11zz" } },
    { address: { ...here, addressLine1: "2 Sample Street" }, uprn: "0042" },
    { address: { ...here, addressLine1: "Sample Cottage" }, uprn: 42 },
  ].map((row) => ({ ...row, mpxn: newMeter() }));
  await put(dcc, rows);
  const { db, keyring } = world.ctx();
  const found = await db.models.meterPoint.findMany({ where: { postcodeHash: keyring.hash(postcodeKey("zz1 1zz")) } });
  const homes = rows.map(({ mpxn }) => found.find((each) => each.mpxn === mpxn)?.homeHash);
  const [first, second] = [undefined, "42"].map((uprn) => keyring.hash(homeKey({ address: here, uprn })));
  expect(homes).toEqual([first, first, second, second]);
  expect(JSON.stringify(found)).not.toMatch(/sample|ZZ1 1ZZ/i);
});

test("1,000 rows in up to 1 MiB count as one request for each 100", async () => {
  const dcc = await world.addDataUser({ role: "dcc" });
  const rows = Array.from({ length: 1000 }, () => ({ mpxn: newMeter(), address }));
  expect((await put(dcc, [...rows, rows[0]])).outcome).toBe("400 VAL001");
  expect((await put(dcc, [{ note: "x".repeat(2 ** 20) }])).text).toMatch(/over 1 MiB/);
  expect(await resultsOf(dcc, rows)).toEqual(rows.map(() => "created"));
  expect(await resultsOf(dcc, rows)).toEqual(rows.map(() => "unchanged"));
  expect((await put(dcc, rows.slice(0, 201))).status).toBe(200);
  expect((await put(dcc, [])).outcome).toBe("429 RATE001");
});
