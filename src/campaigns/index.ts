// What pages and routes may call.
export { countCampaign, listCampaigns } from "./counts.ts";
export { isHeld } from "./holds.ts";
export { listRequests } from "./list.ts";
export { unsubscribeByLink, viewUnsubscribe } from "./unsubscribing.ts";
