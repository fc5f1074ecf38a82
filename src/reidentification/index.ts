// What pages and routes may call.
export { availableMethods } from "./proof.ts";
export { receiptKeys } from "./receipts.ts";
export { createAccessRecord, replaceAccessRecord } from "./spending.ts";
export { startByAddress, startByMeter, startForOwner } from "./start.ts";
export { cancel, readStatus, waitForStatus } from "./status.ts";
