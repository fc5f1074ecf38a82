// Reads letters as a person and a phone would. It needs poppler-utils, so `npm run test:pages` runs it.
import { execFileSync } from "node:child_process";
import { expect, test } from "@playwright/test";
import jsQR from "jsqr";
import { drawLetters } from "../src/letters/sheet.ts";

const long = "Rhes Hir Iawn y Sampl ".repeat(5).slice(0, 100);
const usual = { addressLine1: "Tŷ Glyndŵr", addressLine2: "1 <b>Sample</b> (Street)", townCity: "Sampleton" };
const sheets = [
  { code: "7KQ4-M2XD-9HTB", address: { ...usual, county: "Sampleshire", postcode: "zz1 1zz" } },
  {
    code: "WWWW-2222-MMMM",
    address: { addressLine1: long, addressLine2: "W".repeat(100), townCity: long, county: long, postcode: "ZZ2 2ZZ" },
  },
];
const origin = "https://id.sample-operator.example";

test("each sheet has real text, an address inside the window, and a QR code that opens its page", async () => {
  const input = await drawLetters(sheets, { origin, printedAt: new Date("2030-09-01T09:00:00Z") });
  const poppler = (tool: string, page: number, args: string) =>
    execFileSync(tool, `-f ${page + 1} -l ${page + 1} ${args}`.split(" "), { input, maxBuffer: 2 ** 26 });
  /** At 254 dots to the inch, ten make a millimetre. */
  const textIn = (page: number, [x, y, width, height]: number[]) =>
    poppler("pdftotext", page, `-r 254 -x ${x}0 -y ${y}0 -W ${width}0 -H ${height}0 - -`).toString().replace(/\s/g, "");

  for (const [page, { code, address }] of sheets.entries()) {
    const { addressLine1, addressLine2, townCity, postcode } = address;
    const lines = [addressLine1, addressLine2, townCity, page === 0 ? address.county : "", postcode.toUpperCase()];
    const expected = `Do not redirect / Peidiwch ag ailgyfeirio The occupier / Y preswylydd ${lines.join("")}`;
    expect(textIn(page, [23, 53, 82, 34])).toBe(expected.replace(/\s/g, ""));
    expect(textIn(page, [0, 99, 210, 49])).toContain(`${code}Useitbefore1October2030`);
    // Printers cannot reach the last centimetre.
    expect(textIn(page, [0, 148, 210, 137])).toMatch(/passassomeonewholiveshere\..*esguseubodynbywyma\.$/);

    const picture = poppler("pdftoppm", page, "-r 100 -gray -");
    const [width, height] = picture.subarray(3, 20).toString().split(/\s/).map(Number);
    const grey = picture.subarray(-width * height);
    const rgba = new Uint8ClampedArray(width * height * 4).map((_, at) => grey[at >> 2]);
    expect(jsQR(rgba, width, height)?.data).toBe(`${origin}/account/letter?code=${code}`);
  }
});
