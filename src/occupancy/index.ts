// What pages and routes may call.
export { viewInvitation } from "./invitations.ts";
export { describeMeter, listDisputes } from "./oversight.ts";
export { viewNotice } from "./views.ts";
