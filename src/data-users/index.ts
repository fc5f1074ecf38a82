// What pages and routes may call.
export { changeDataUser, createDataUser, listDataUsers, requireDataUser, rotateSecret } from "./accounts.ts";
export { BEARER_SECONDS, issueBearerToken } from "./bearer-tokens.ts";
