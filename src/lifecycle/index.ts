// What pages and routes may call.
export { changeRecord, removeCredential } from "./change.ts";
export { createRecord, importRecords } from "./creation.ts";
export { eraseRecord } from "./erasure.ts";
export { recordTenancyChange } from "./tenancy.ts";
