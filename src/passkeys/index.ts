// What pages and routes may call.
export { passkeysOf } from "./credentials.ts";
