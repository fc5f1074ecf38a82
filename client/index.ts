export { ConsentId } from "./consent-id.ts";
export { ConsentIdError } from "./error.ts";
export type { Listing } from "./listing.ts";
export { type MailEventOptions, type MailEventReply, reportMailEvent } from "./mail-events.ts";
export type {
  Dispute,
  Erasure,
  NewStaff,
  NewVoid,
  OperatorOptions,
  PersonErased,
  PrintRun,
  Staff,
  StaffRole,
  Void,
  Voided,
} from "./operator.ts";
export { ConsentIdOperator } from "./operator.ts";
export { type ReceiptChecks, verifyReceipt } from "./receipts.ts";
export type { CallOptions, Options } from "./transport.ts";
export type * from "./types/index.ts";
export type { WaitOptions } from "./waiting.ts";
export { verifyWebhook } from "./webhooks.ts";
