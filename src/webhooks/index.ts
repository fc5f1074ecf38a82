// What pages and routes may call.

export { listEvents, queueDepths, resendEvent } from "./history.ts";
export {
  changeWebhook,
  createWebhook,
  listAttempts,
  listWebhooks,
  removeWebhook,
  testWebhook,
} from "./subscriptions.ts";
