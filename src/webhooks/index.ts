// What pages and routes may call.
export { changeWebhook, createWebhook, listAttempts, listWebhooks, removeWebhook } from "./subscriptions.ts";
