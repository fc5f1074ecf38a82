import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { parseMapping } from "../import/columns.ts";
import { readMeterFile } from "./reading.ts";

async function read(lines: string[], map: string[] = []) {
  const file = await readMeterFile(() => Readable.from([Buffer.from(lines.join("\n"))]), parseMapping(map));
  const results = [];
  for await (const { point, message } of file.entries) results.push(point ?? message);
  return { ...file, results };
}

test.each(["House number", "Flat", "Building Name", "Address 3", "SAON"])(
  "a column headed %s is never left out",
  async (name) => {
    const file = [`mpxn,${name},Street,Town,Postcode`, "741234,1,Sample Street,Sampleton,ZZ99 9ZZ"];
    await expect(read(file)).rejects.toThrow(`"${name}" would be left out`);
    const { results } = await read(file, [`addressLine1=${name}`, "addressLine2=Street"]);
    expect(results).toMatchObject([{ address: { addressLine1: "1", addressLine2: "Sample Street" } }]);
  },
);

test("other columns are named, and a doubled or mistyped one stops the import", async () => {
  expect((await read(["mpxn,Address 1,Town,Postcode,UPRN,Tariff"])).ignored).toEqual(["Tariff"]);
  await expect(read(["mpxn,Address 1,Town,Postcode,Postcode"])).rejects.toThrow("Two columns");
  await expect(read(["mpxn,Address 1,Town,Postcode"], ["addressLine2=Flta"])).rejects.toThrow('headed "Flta"');
  await expect(read(["mpxn,Address 1,Postcode"])).rejects.toThrow('--map "townCity=');
});

test("a damaged row is refused alone", async () => {
  const { results } = await read([
    "mpxn,uprn,postcode,addressLine1,addressLine2,townCity,county",
    '741230,"100,023,336,956",ZZ99 9ZZ,1 Sample Street,,Sampleton,',
    "741231,,ZZ99 9ZZ,Flat 2, 4 Sample Street,Sample Green,Sampleton,",
    "741232,,ZZ99 9ZZ,Sample House,#N/A,Sampleton,",
    "741233,,ZZ99 9ZZ,St Sampleâ€™s,,Sampleton,",
    "741234,,Leeds 1st,5 Sample Street,,Sampleton,",
    "741235,100023000000,ZZ99 9ZZ,6 Sample Street,,Sampleton,",
    "741236,100023000000,zz99 9zz,6 SAMPLE STREET,,Sampleton,",
    "741237,100023000000,ZZ99 9ZZ,7 Sample Street,,Sampleton,",
  ]);
  const refusals = ["more cells", "#N/A", "A letter shows", "no postcode"].map((words) =>
    expect.stringContaining(words),
  );
  const round = { uprn: "100023000000" };
  expect(results).toMatchObject([
    { uprn: "100023336956" },
    ...refusals,
    round,
    round,
    expect.stringContaining("rounded"),
  ]);
});

test("a separator at the end of every row is no damage", async () => {
  const { results } = await read(["mpxn;addressLine1;townCity;postcode", "741234;1 Sample Street;Sampleton;ZZ99 9ZZ;"]);
  expect(results).toMatchObject([{ mpxn: "741234" }]);
});
