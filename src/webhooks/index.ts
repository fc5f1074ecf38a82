// What pages and routes may call.
export {
  changeWebhook,
  createWebhook,
  listAttempts,
  listWebhooks,
  removeWebhook,
  testWebhook,
} from "./subscriptions.ts";
