// What pages and routes may call.
export { describeMeter, listDisputes } from "./oversight.ts";
export { viewNotice } from "./views.ts";
