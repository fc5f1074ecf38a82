/** `callers` is the time on callers' own machines. It differs only in the test kit, which moves the service's alone. */
export type Clock = { now(): Date; callers?: Clock };

/** For a time that a caller checks against its own clock. */
export function callersNow(clock: Clock): Date {
  return (clock.callers ?? clock).now();
}

export const systemClock: Clock = { now: () => new Date() };

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function addSeconds(time: Date, seconds: number): Date {
  return new Date(time.getTime() + seconds * 1000);
}

export function epochSeconds(time: Date): number {
  return Math.floor(time.getTime() / 1000);
}

/** A time as the API gives it: UTC, in whole seconds. */
export function timestamp(time: Date): string {
  return `${time.toISOString().slice(0, 19)}Z`;
}

export function optionalTimestamp(time: Date | null): string | null {
  return time && timestamp(time);
}

const londonFormat = new Intl.DateTimeFormat("en-CA", { timeZone: "Europe/London" });
let remembered = { hour: Number.NaN, date: "" };

/** The date in Europe/London as YYYY-MM-DD. It only changes on a UTC hour, so one formatting serves an hour. */
export function londonDate(time: Date): string {
  const hour = Math.floor(epochSeconds(time) / HOUR);
  if (remembered.hour !== hour) remembered = { hour, date: londonFormat.format(time) };
  return remembered.date;
}

/** Prisma takes a DATE column as midnight UTC. */
export function dateColumn(date: string): Date {
  return new Date(`${date}T00:00:00Z`);
}
