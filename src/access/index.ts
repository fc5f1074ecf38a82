// What pages and routes may call.
export { revokeAccessRecord } from "./changes.ts";
export { checkAccess, checkMany } from "./check.ts";
export { countAndListAccessRecords, listAccessRecords, readAccessRecord, readReceipt } from "./store.ts";
