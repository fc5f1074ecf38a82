// What pages and routes may call.
export { readRecord, searchRecords } from "./records.ts";
