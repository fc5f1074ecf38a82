// What pages and routes may call.

export { listVoids } from "../identity/void-store.ts";
export { listErasures } from "../people/erasures.ts";
export { changeRecord } from "./change.ts";
export { createRecord, importRecords } from "./creation.ts";
export { scopeOfUpholding } from "./disputes.ts";
export { erasePerson, eraseRecord } from "./erasure.ts";
export { answerInvitation, answerNotice, dismissDispute } from "./household.ts";
export { removeCredential } from "./passkeys.ts";
export { findOwnRecords, readOwnRecord } from "./reading.ts";
export { syncRecords } from "./sync.ts";
export { recordTenancyChange, requireSupplier } from "./tenancy.ts";
export { scopeOf } from "./void-slices.ts";
export { makeVoid, previewVoid, takeVoidBack, undoImport } from "./voids.ts";
