// What pages and routes may call.
export { countCampaign, listCampaigns } from "./counts.ts";
export { listRequests } from "./list.ts";
