// The order in which someone walking down the street would meet its doors. Pure.

import type { Address } from "../identity/personal.ts";

const collator = new Intl.Collator("en-GB", { numeric: true, sensitivity: "base" });
const FLOORS = ["basement", "ground", "first", "second", "third", "fourth", "fifth", "top"];
const FLOOR = new RegExp(`\\b(${FLOORS.join("|")})(?= floor| flat)`);
const FLAT = /^(?:(?:f?flat|apartment|apt|unit|room|studio) \S+|(?:\S+ floor|basement|garden)(?: flat)?) /;

/** Street, number, building, flat. */
function partsOf({ addressLine1, addressLine2 }: Address): string[] {
  const text = `${addressLine1} ${addressLine2 ?? ""}`.toLowerCase().replace(/[\s,.]+/g, " ");
  const flat = FLAT.exec(text)?.[0] ?? "";
  const rest = text.slice(flat.length).trim();
  const [, building = "", number = "", street = rest] = /^(.* )?(\d\S*) (\D+)$/.exec(rest) ?? [];
  return [street, number, building, flat.replace(FLOOR, (floor) => String(FLOORS.indexOf(floor)))];
}

export function inStreetOrder<T extends { address: Address }>(homes: T[]): T[] {
  return homes
    .map((home) => ({ home, parts: partsOf(home.address) }))
    .sort((a, b) => a.parts.reduce((order, part, at) => order || collator.compare(part, b.parts[at] ?? ""), 0))
    .map(({ home }) => home);
}
