// What a letter looks like. Only `pdfOfRun` loads this file, so a service that prints nothing never loads the library.

import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import PDFDocument from "pdfkit";
import { encode } from "uqr";
import type { Address } from "../identity/personal.ts";
import { addSeconds, DAY } from "../platform/clock.ts";
import { catalogues, fill, formatDate, type Language } from "../text/index.ts";
import { letterLink } from "./codes.ts";
import { CODE_DAYS } from "./limits.ts";

export type Sheet = { address: Address; code: string };
export type Printing = { origin: string; printedAt: Date };
type Doc = PDFKit.PDFDocument;

const mm = (length: number): number => (length * 72) / 25.4;
const [LEFT, WIDTH, GUTTER] = [mm(20), mm(170), mm(10)];
const COLUMN = (WIDTH - GUTTER) / 2;
/** What shows through the window of a DL or a C5 envelope, with room for the sheet to slide. */
const WINDOW = { x: mm(24), y: mm(54), width: mm(80), height: mm(32) };
const ASIDE = { x: mm(130), width: mm(60) };
/** Between the folds of both, which are at 99, 148.5 and 198 mm. */
const PANEL = { y: mm(103), height: mm(41) };
const [INK, SOFT, BRAND] = ["#14211f", "#4a5a57", "#0b5d5b"];
const { en, cy } = catalogues;

/** PDF's own fonts have no ŵ or ŷ. */
const FONTS = { plain: "DejaVuSansCondensed", bold: "DejaVuSansCondensed-Bold", code: "DejaVuSansMono-Bold" };

function style(doc: Doc, font: keyof typeof FONTS, size: number, colour = INK): Doc {
  return doc.font(font).fontSize(size).fillColor(colour);
}

function drawHead(doc: Doc, { origin, printedAt }: Printing): void {
  doc
    .save()
    .translate(LEFT, mm(16))
    .scale(mm(13) / 32);
  doc.roundedRect(0, 0, 32, 32, 7).fill(BRAND);
  doc.lineWidth(2.4).lineCap("round").lineJoin("round");
  doc.path("M6.5 14.5 L16 6 L25.5 14.5 V26 H6.5 Z M12 18.5 L15 21.5 L20.5 15.5").stroke("#fff").restore();
  style(doc, "bold", 20).text(en.site.name, LEFT + mm(17), mm(18.5));
  const { host } = new URL(origin);
  style(doc, "plain", 10, SOFT).text(host, LEFT + WIDTH - COLUMN, mm(21), { width: COLUMN, align: "right" });
  doc.rect(LEFT, mm(33), WIDTH, 2).fill(BRAND);
  const dates = `${formatDate("en", printedAt)}\n${formatDate("cy", printedAt)}`;
  style(doc, "plain", 10).text(dates, ASIDE.x, mm(42));
  style(doc, "plain", 9, SOFT);
  for (const { paper } of [en, cy])
    doc.moveDown().text(fill(paper.about, { host: `\n${host}` }), { width: ASIDE.width });
}

/** An address too long for the window loses its county, which the post does not need, and then gets smaller. */
function drawAddress(doc: Doc, { addressLine1, addressLine2, townCity, county, postcode }: Address): void {
  const { x, y, width, height } = WINDOW;
  style(doc, "bold", 7.5).text(`${en.paper.doNotRedirect} / ${cy.paper.doNotRedirect}`, x, y);
  const top = doc.y + 3;
  const textWith = (shire?: string | null): string =>
    [`${en.paper.to} / ${cy.paper.to}`, addressLine1, addressLine2, townCity, shire, postcode.toUpperCase()]
      .flatMap((line) => line?.normalize().replace(/[\s\p{Cc}]+/gu, " ") || [])
      .join("\n");
  const fits = (text: string, size: number): boolean =>
    top + style(doc, "plain", size, "#000").heightOfString(text, { width }) <= y + height;
  const text = textWith(fits(textWith(county), 10) ? county : null);
  let size = 10;
  while (!fits(text, size)) size -= 0.25;
  doc.text(text, x, top, { width });
}

function drawQr(doc: Doc, link: string, x: number, y: number, side: number): void {
  const { data, size } = encode(link, { ecc: "M", border: 0 });
  doc
    .save()
    .translate(x, y)
    .scale(side / size);
  for (const [row, cells] of data.entries())
    for (const run of cells.map(Number).join("").matchAll(/1+/g)) doc.rect(run.index, row, run[0].length, 1);
  doc.fill("#000").restore();
}

function drawCode(doc: Doc, code: string, { origin, printedAt }: Printing): void {
  const { y, height } = PANEL;
  const [x, quiet] = [LEFT + mm(8), mm(5)];
  doc.lineWidth(1).roundedRect(LEFT, y, WIDTH, height, 6).stroke(BRAND);
  style(doc, "bold", 11, BRAND).text(`${en.paper.code} / ${cy.paper.code}`, x, y + mm(6));
  style(doc, "code", 30, "#000").text(code, x, y + mm(12.5));
  const until = addSeconds(printedAt, CODE_DAYS * DAY);
  const useBy = (language: Language): string =>
    fill(catalogues[language].paper.useBy, { date: formatDate(language, until) });
  style(doc, "plain", 10).text(`${useBy("en")}\n${useBy("cy")}`, x, y + mm(27));
  drawQr(doc, letterLink(origin, code), LEFT + WIDTH - height + quiet, y + quiet, height - 2 * quiet);
}

/** Each part starts level with the same part in the other language. */
function drawWords(doc: Doc, { origin }: Printing): void {
  const { host } = new URL(origin);
  let y = mm(152);
  const both = (words: (paper: typeof en.paper) => string, after: number, bullet = ""): void => {
    const indent = bullet ? mm(5) : 0;
    const ends = [en, cy].map(({ paper }, column) => {
      const x = LEFT + column * (COLUMN + GUTTER);
      if (bullet) doc.text(bullet, x, y);
      const text = fill(words(paper), { page: `\n${host}/account/letter` });
      return doc.text(text, x + indent, y, { width: COLUMN - indent, lineGap: 1.2 }).y;
    });
    y = Math.max(...ends) + mm(after);
  };
  const heading = (words: (paper: typeof en.paper) => string): void => {
    style(doc, "bold", 11, BRAND);
    both(words, 1.2);
    style(doc, "plain", 10);
  };
  heading((paper) => paper.heading);
  both((paper) => paper.intro, 4);
  heading((paper) => paper.asked);
  for (const step of en.paper.steps.keys()) both((paper) => paper.steps[step] ?? "", 1, `${step + 1}.`);
  y += mm(1.5);
  both((paper) => paper.housemates, 4);
  heading((paper) => paper.notAsked);
  both((paper) => paper.destroy, 0);
}

/** The same sheets and printing give the same bytes. */
export async function drawLetters(sheets: Sheet[], printing: Printing): Promise<Buffer> {
  const info = { Title: "Letters", Creator: en.site.name, CreationDate: printing.printedAt };
  const doc = new PDFDocument({ size: "A4", margin: 0, autoFirstPage: false, info });
  const { resolve } = createRequire(import.meta.url);
  for (const [name, file] of Object.entries(FONTS)) doc.registerFont(name, resolve(`dejavu-fonts-ttf/ttf/${file}.ttf`));
  const bytes = buffer(doc);
  for (const { address, code } of sheets) {
    doc.addPage();
    drawHead(doc, printing);
    drawAddress(doc, address);
    drawCode(doc, code, printing);
    drawWords(doc, printing);
    // A request takes many turns of the event loop, so it needs a gap, not just one turn for each sheet.
    await sleep(10);
  }
  doc.end();
  return bytes;
}
