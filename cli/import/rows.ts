import { parseMpxn } from "../../src/identity/mpxn.ts";
import { nameOf } from "./columns.ts";
import { cellsOf, type Header } from "./header.ts";
import type { Line } from "./lines.ts";

/** `line` is the first line of the row. */
export type Row = { line: number; cells: string[]; fault?: string };

const MOST_LINES_IN_A_ROW = 50;

function looksLikeRow(text: string, { delimiter, meters, names }: Header): boolean {
  const cells = text.replaceAll('"', "").split(delimiter);
  return cells.length >= names.length - 1 && meters.some((index) => parseMpxn(cells[index] ?? "").mpxn);
}

/** The rows after the header. A stray quote costs only its own line: a parser left alone would swallow those after it. */
export async function* rowsOf(lines: AsyncIterator<Line>, header: Header): AsyncGenerator<Row> {
  const ahead: Line[] = [];
  const peek = async (index: number): Promise<Line | undefined> => {
    if (index === ahead.length) {
      const next = await lines.next();
      if (!next.done) ahead.push(next.value);
    }
    return ahead[index];
  };
  for (let first = await peek(0); first; first = await peek(0)) {
    let [text, span] = [first.text ?? "", 1];
    let cells = cellsOf(text, header.delimiter);
    while (cells === "open" && span < MOST_LINES_IN_A_ROW) {
      const more = (await peek(span))?.text;
      if (typeof more !== "string" || looksLikeRow(more, header)) break;
      [text, span] = [`${text}\n${more}`, span + 1];
      cells = cellsOf(text, header.delimiter);
    }
    ahead.splice(0, typeof cells === "string" ? 1 : span);
    const line = first.number;
    if (first.text === null)
      yield { line, cells: [], fault: "The line is too long to be a row. Check that the file is CSV." };
    else if (typeof cells === "string") {
      const rough = first.text.replaceAll('"', "").split(header.delimiter);
      yield { line, cells: rough, fault: "A quotation mark is out of place or never closed. Correct it." };
    } else if (isData(cells, header)) yield { line, cells };
  }
}

/** Not an empty row, and not the header again, as in a file made by joining exports. */
function isData(cells: string[], { names }: Header): boolean {
  return cells.some((cell) => cell.trim()) && !names.every((name, index) => name === nameOf(cells[index] ?? ""));
}
