import type { Fuel } from "../../src/identity/mpxn.ts";
import { SetupError } from "../../src/platform/errors.ts";

/** A header as it is compared: without case, spaces or punctuation. */
export function nameOf(cell: string): string {
  return cell.toLowerCase().replace(/[\s\p{Pd}\p{Cf}_/*.:#()]/gu, "");
}

/** Each field's own name, then what else people call it, the likeliest first. */
const spellings = {
  moveInDate:
    "move-in-date, move in, moved in, moved in date, date moved in, date of move in, moving in date, tenancy start, tenancy start date, occupancy start, occupancy start date",
  moveOutDate:
    "move-out-date, move out, moved out, moved out date, date moved out, date of move out, moving out date, vacated, date vacated, vacated date, vacate date, leaving date, date left, occupancy end, occupancy end date, tenancy end, tenancy end date",
  email: "email, email address, customer email, customer email address, contact email, primary email, email 1",
  addressLine1: "addressLine1, address 1, addr 1, line 1, first line of address, street address, street, address",
  addressLine2: "addressLine2, address 2, addr 2, line 2",
  townCity: "townCity, town, post town, city, town or city, city/town",
  county: "county",
  postcode: "postcode, postal code",
  customerReference:
    "customer-reference, customer ref, customer id, customer number, customer no, account number, account no, account id, account reference, account ref, crm id",
};

export type Field = keyof typeof spellings;
export const fields = Object.keys(spellings) as Field[];
export const addressFields = ["addressLine1", "addressLine2", "townCity", "county", "postcode"] as const;
export const requiredInAddress: Field[] = ["addressLine1", "townCity", "postcode"];

export const labelOf = (field: Field): string => spellings[field].replace(/,.*/, "");
const namesOf = (field: Field): string[] => spellings[field].split(",").map(nameOf);
const METER = /^(electricity|electric|elec|gas)?(mpxn|mpan|mprn|mpan(?:or)?mprn)(core|number|no)?$/;
/** Beside an MPAN, "Meter number" is usually the serial number on the meter's face. */
const VAGUE_METER = /^(meter|supply|meterpoint(reference|administration)?)(number|no)$/;

/** From `--map`: the header that holds a field. An empty one means that no column does. */
export type Mapping = { field: Field | "mpxn"; header: string; fuel?: Fuel }[];

/** The kind of meter that a column's name promises. */
function fuelNamed(name: string): Fuel {
  const [isElectric, isGas] = [/^elec|mpan|administration/.test(name), /^gas|mprn|reference/.test(name)];
  if (isElectric === isGas) return "unknown";
  return isGas ? "gas" : "electricity";
}

function fieldCalled(text: string): Mapping[0]["field"] | undefined {
  if (/^(mpxn|mpan|mprn)$/.test(nameOf(text))) return "mpxn";
  return fields.find((field) => nameOf(field) === nameOf(text));
}

/** FIELD=HEADER, or the other way round where only that makes sense. */
export function parseMapping(pairs: string[]): Mapping {
  return pairs.map((pair) => {
    const [, left = "", right = ""] = /^([^=]*)=(.*)$/s.exec(pair) ?? [];
    const field = fieldCalled(left) ?? fieldCalled(right);
    const [name, header] = fieldCalled(left) ? [left, right] : [right, left];
    if (field) return { field, header, fuel: fuelNamed(nameOf(name)) };
    const known = ["mpxn", ...fields.map(labelOf)].join(", ");
    throw new SetupError(`--map takes FIELD=HEADER, such as --map "email=Contact". The fields are ${known}.`);
  });
}

export type Columns = { meters: number[]; fuels: Map<number, Fuel>; fields: Map<Field, number> };

/** Which of a row's cells head which field. What `--map` names is never taken for anything else. */
export function columnsOf(names: string[], mapping: Mapping): Columns {
  const mapped = mapping.map((each) => ({ ...each, index: each.header ? names.indexOf(nameOf(each.header)) : -1 }));
  const free = names.map((name, index) => (mapped.some((each) => each.index === index) ? "" : name));
  const matching = (pattern: RegExp): number[] => free.flatMap((name, index) => (pattern.test(name) ? [index] : []));

  const mappedMeters = mapped.flatMap(({ field, index }) => (field === "mpxn" && index >= 0 ? [index] : []));
  const meters = [...mappedMeters, ...matching(METER)].sort((a, b) => a - b);
  const indexOf = (field: Field): number =>
    mapped.findLast((each) => each.field === field)?.index ??
    free.indexOf(namesOf(field).find((name) => free.includes(name)) ?? "\0");
  const chosen = meters.length > 0 ? meters : matching(VAGUE_METER);
  const fuelAt = (index: number): Fuel =>
    mapped.find((each) => each.index === index)?.fuel ?? fuelNamed(names[index] ?? "");
  return {
    meters: chosen,
    fuels: new Map(chosen.map((index) => [index, fuelAt(index)])),
    fields: new Map(fields.map((field) => [field, indexOf(field)] as const).filter(([, index]) => index >= 0)),
  };
}
