// What pages and routes may call.
export { describeMeter, listDisputes } from "./oversight.ts";
export { householdViews, metersWhereResident, viewNotice } from "./views.ts";
