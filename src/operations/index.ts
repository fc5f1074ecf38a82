// What pages and routes may call.
export { changeRecord } from "./change.ts";
export { createRecord, importRecords } from "./creation.ts";
export { erasePerson, eraseRecord } from "./erasure.ts";
export { answerInvitation, answerNotice, dismissDispute } from "./household.ts";
export { removeCredential } from "./passkeys.ts";
export { findOwnRecords, readOwnRecord } from "./reading.ts";
export { syncRecords } from "./sync.ts";
export { recordTenancyChange, requireSupplier } from "./tenancy.ts";
export { makeVoid, takeVoidBack, undoImport } from "./voids.ts";
