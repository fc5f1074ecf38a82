// What pages and routes may call.
export { createAccessRecord, replaceAccessRecord, revokeAccessRecord } from "./changes.ts";
export { countAccessRecords, listAccessRecords, readAccessRecord } from "./records.ts";
