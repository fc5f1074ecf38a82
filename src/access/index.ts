// What pages and routes may call.
export { revokeAccessRecord } from "./changes.ts";
export { checkAccess } from "./check.ts";
export { countAndListAccessRecords, listAccessRecords, readAccessRecord } from "./store.ts";
