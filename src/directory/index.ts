// What pages and routes may call.
export { putMeterPoints } from "./store.ts";
