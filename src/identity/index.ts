// What pages and routes may call.
export { occupantsAt } from "./meter.ts";
export { readRecord, searchRecords } from "./records.ts";
