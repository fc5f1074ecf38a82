import type { MeterPoint } from "../../client/index.ts";
import { meterPoint } from "../../src/api/schemas/meter-points.ts";
import { check } from "../../src/api/validation.ts";
import { addressKey } from "../../src/directory/places.ts";
import { SetupError } from "../../src/platform/errors.ts";
import { bareText, cellAt, isBlank } from "../import/cells.ts";
import { addressFields, type Mapping, requiredInAddress } from "../import/columns.ts";
import { FAILED, postcodeFault, shapeFault, splitFault } from "../import/damage.ts";
import { type Header, ignoredColumns } from "../import/header.ts";
import { bareNumber, metersIn } from "../import/meters.ts";
import type { Row } from "../import/rows.ts";
import { readTable } from "../import/table.ts";

/** One meter of a row: ready to send, or the reason why it is not. */
export type Entry = { line: number; mpxn: string; point?: MeterPoint; message?: string };

type Read = () => AsyncIterable<Buffer>;
type Extras = { uprn: number; supplier: number };

const ROWS_IN_A_SAMPLE = 1000;
/** Without one of these, a street's houses or a block's flats would have one address, and so be one home. */
const PART_OF_ADDRESS =
  /^((flat|apartment|unit|house|door|premises?|(sub)?building)(name)?(or)?(number|no|num|name)?|street(name|number|no|address)?|thoroughfare|[ps]aon?|(address|addr|addressline|line)\d?)$/;

/** Some programs end every row with a separator. The top of the file shows whether this one did. */
async function isEvenAtTop(rows: AsyncIterable<Row>, { names }: Header): Promise<boolean> {
  let [count, wide] = [0, 0];
  for await (const { cells } of rows) {
    if (cells.length > names.length) wide += 1;
    if (++count === ROWS_IN_A_SAMPLE) break;
  }
  return wide * 2 <= count;
}

function entriesOf({ line, cells, fault }: Row, header: Header, extras: Extras, isEven: boolean): Entry[] {
  const value = (index: number | undefined): string | undefined =>
    isBlank(cellAt(cells, index)) ? undefined : bareText(cellAt(cells, index));
  // A look-up that failed, such as #N/A, is refused rather than taken to remove what is stored.
  const extra = (index: number): string | undefined =>
    FAILED.test(cellAt(cells, index)) ? cellAt(cells, index) : value(index);
  const failed = addressFields
    .map((field) => cellAt(cells, header.fields.get(field)))
    .find((cell) => FAILED.test(cell));
  const address = Object.fromEntries(addressFields.map((field) => [field, value(header.fields.get(field))]));
  const uprn = extra(extras.uprn);
  const place = { address, uprn: uprn && bareNumber(uprn), supplier: extra(extras.supplier) };
  const rowFault =
    fault ??
    shapeFault(cells, header) ??
    (failed && `Part of the address says "${failed}". Correct it.`) ??
    postcodeFault(address.postcode) ??
    splitFault(cells, header, isEven);
  return metersIn(cells, header).map(({ mpxn, fault: meterFault, note }) => {
    const point = { mpxn: mpxn || undefined, ...place };
    const faults = check(meterPoint, point).faults?.map(({ message }) => message.replace(/^address\./, ""));
    const message = rowFault ?? meterFault ?? faults?.join(" ");
    return message ? { line, mpxn, message } : { line, mpxn, point: point as MeterPoint, message: note };
  });
}

/** A spreadsheet that showed 1.00023E+11 saves a whole town as 100023000000. One home may really have that number. */
function refuseRounded(): (entry: Entry) => Entry {
  const homes = new Map<string, string>();
  return (entry) => {
    const uprn = String(entry.point?.uprn);
    if (!entry.point || !/^\d{6}0{6}$/.test(uprn)) return entry;
    const home = addressKey(entry.point.address);
    if (!homes.has(uprn)) homes.set(uprn, home);
    const message = `Another address has the UPRN ${uprn}, so a spreadsheet has rounded it. Format the column as text and export it again.`;
    return homes.get(uprn) === home ? entry : { ...entry, point: undefined, message };
  };
}

/** `absent` names the optional columns that the file does not have. */
export async function readMeterFile(
  read: Read,
  mapping: Mapping,
): Promise<{ absent: string[]; ignored: string[]; entries: AsyncIterable<Entry> }> {
  const { header, rows } = await readTable(read(), mapping, requiredInAddress);
  const indexOf = (pattern: RegExp): number => header.names.findIndex((name) => pattern.test(name));
  const extras = { uprn: indexOf(/^uprn$/), supplier: indexOf(/^(supplier(duid|id)?|duid)$/) };
  const ignored = ignoredColumns(header).filter((index) => !Object.values(extras).includes(index));
  const part = ignored.find((index) => PART_OF_ADDRESS.test(header.names[index] ?? ""));
  if (part !== undefined)
    throw new SetupError(
      `Nothing was stored, because the column "${header.cells[part]}" would be left out of the addresses, and two homes could become one. Join it to addressLine1 or addressLine2, name it with --map, or remove it.`,
    );
  const [isEven, unlessRounded] = [await isEvenAtTop(rows, header), refuseRounded()];
  async function* entries(): AsyncGenerator<Entry> {
    for await (const row of (await readTable(read(), mapping, requiredInAddress)).rows)
      yield* entriesOf(row, header, extras, isEven).map(unlessRounded);
  }
  return {
    absent: Object.entries(extras).flatMap(([name, index]) => (index < 0 ? name : [])),
    ignored: ignored.flatMap((index) => header.cells[index] || []),
    entries: entries(),
  };
}
