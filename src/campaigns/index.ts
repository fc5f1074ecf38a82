// What pages and routes may call.
export { countCampaign, listCampaigns, requestsByHour } from "./counts.ts";
export { listRequests } from "./list.ts";
