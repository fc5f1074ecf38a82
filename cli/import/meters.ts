import { type Fuel, fuelOf, hasBadCheckDigit, isPaddedMprn, parseMpxn } from "../../src/identity/mpxn.ts";
import { bareText, cellAt, isBlank } from "./cells.ts";
import type { Header } from "./header.ts";

/** `mpxn` is as written if it is no meter number at all, which the record's own check then says. */
export type Meter = { mpxn: string; fault?: string; note?: string };

/** Data tools add ".0" to the numbers of a column that has gaps, and a spreadsheet may group their digits. */
export function bareNumber(cell: string): string {
  return bareText(cell)
    .replace(/^(\d+)[.,]0{1,2}$/, "$1")
    .replace(/^(\d{1,3}(?:,\d{3})+)(?:\.0{1,2})?$/, (_, digits: string) => digits.replaceAll(",", ""));
}

const KINDS = { electricity: "an MPAN, which has 13 digits", gas: "an MPRN, which has 6 to 10 digits" };

/** The service takes more shapes than these, so a number that has lost digits would be stored as another meter. */
function faultOf(mpxn: string, fuel: Fuel | undefined): string | undefined {
  if (/^(\d)\1+$/.test(mpxn)) return "is a placeholder. Give the real number, or leave the cell empty";
  if (fuel && fuel !== "unknown" && fuelOf(mpxn) !== fuel)
    return `is not ${KINDS[fuel]}. Check for lost digits, or a number from another column`;
  if (/^\d{11,12}$/.test(mpxn)) return `is neither ${KINDS.electricity}, nor ${KINDS.gas}. Check for lost digits`;
  return undefined;
}

function meterOf(written: string, column: string, fuel: Fuel | undefined): Meter {
  const { mpxn } = parseMpxn(isPaddedMprn(written) ? written.slice(3) : written);
  if (!mpxn) return { mpxn: written };
  const fault = faultOf(mpxn, fuel);
  if (fault) return { mpxn: written, fault: `The number under ${column} ${fault}.` };
  return { mpxn, note: hasBadCheckDigit(mpxn) ? "The MPAN's check digit is wrong, so a typo is likely." : undefined };
}

/** Each different meter of a row, or one empty one. */
export function metersIn(cells: string[], header: Header): Meter[] {
  const meters = header.meters.flatMap((index) => {
    const written = bareNumber(cellAt(cells, index));
    return isBlank(written) ? [] : [meterOf(written, header.cells[index] ?? "", header.fuels.get(index))];
  });
  const different = meters.filter(
    (meter) => meter === meters.find(({ mpxn, fault }) => mpxn === meter.mpxn && !fault === !meter.fault),
  );
  return different.length > 0 ? different : [{ mpxn: "" }];
}
