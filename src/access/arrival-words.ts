// What someone who has just confirmed is told, on the page and by mail, of the meters where their consent is paused. Pure.

import { type Fuel, fuelOf, lastFour } from "../identity/mpxn.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import { catalogues, fill, formatDate, type Language } from "../text/index.ts";

/** As it stood when they confirmed. `settlesBy` is the end of the longest wait at any of the meters. */
export type Arrival = {
  settlesBy: Date | null;
  meters: { fuel: Fuel; lastFour: string; occupancy: Occupancy | null }[];
};

export function arrivalAt(places: { mpxn: string; occupancy: Occupancy | null }[], settlesBy: Date | null): Arrival {
  // A renewal can give several keys at one meter.
  const byMeter = new Map(places.map(({ mpxn, occupancy }) => [mpxn, occupancy]));
  const meters = [...byMeter].map(([mpxn, occupancy]) => ({ fuel: fuelOf(mpxn), lastFour: lastFour(mpxn), occupancy }));
  return { settlesBy, meters };
}

export function arrivalWords(language: Language, { settlesBy, meters }: Arrival): string[] {
  const { consent, occupancy, people } = catalogues[language];
  const where = (wanted: Occupancy): string =>
    meters
      .filter((meter) => meter.occupancy === wanted)
      .map((meter) => fill(people.meterName[meter.fuel], { meter: meter.lastFour }).toLowerCase())
      .join(consent.arrival.andThe);
  const waiting = meters.length > 1 ? consent.arrival.waiting : occupancy.waiting;
  const disputed = where("disputed");
  return [
    ...(settlesBy ? [fill(waiting, { date: formatDate(language, settlesBy, true), meters: where("unsettled") })] : []),
    ...(disputed ? [fill(consent.arrival.disputed, { meters: disputed })] : []),
  ];
}
