// Written out, so that the package needs nothing of the service. agreement.ts checks them against its schemas.
export type * from "./access-records.ts";
export type * from "./common.ts";
export type * from "./data-users.ts";
export type * from "./identity-records.ts";
export type * from "./reidentifications.ts";
export type * from "./webhooks.ts";
