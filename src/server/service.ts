import * as access from "../access/index.ts";
import * as account from "../account/index.ts";
import * as api from "../api/index.ts";
import * as campaigns from "../campaigns/index.ts";
import * as staffConsole from "../console/index.ts";
import * as dataUsers from "../data-users/index.ts";
import * as directory from "../directory/index.ts";
import * as letters from "../letters/index.ts";
import * as mailEvents from "../mail-events/index.ts";
import * as occupancy from "../occupancy/index.ts";
import * as operations from "../operations/index.ts";
import * as audit from "../platform/audit.ts";
import * as reidentification from "../reidentification/index.ts";
import * as journey from "../reidentification/journey.ts";
import * as staff from "../staff/index.ts";
import * as webhooks from "../webhooks/index.ts";
import * as server from "./web.ts";

/** All that pages and routes may call. Each function takes a Context first, and none keeps state of its own. */
export const service = {
  access,
  account,
  api,
  audit,
  campaigns,
  console: staffConsole,
  dataUsers,
  directory,
  journey,
  letters,
  mailEvents,
  operations,
  occupancy,
  reidentification,
  server,
  staff,
  webhooks,
};

export type Service = typeof service;
