// What pages and routes may call.
export { takeEvent } from "./taking.ts";
