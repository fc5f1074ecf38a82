import type { PagePath } from "../../staff/permissions.ts";
import { accessRecord, accessRecords } from "./access.ts";
import { addressChanges } from "./address-changes.ts";
import { audit } from "./audit.ts";
import { bounces } from "./bounces.ts";
import { companies, company } from "./companies.ts";
import { dispute, disputes } from "./disputes.ts";
import { letters } from "./letters.ts";
import { meter } from "./meter.ts";
import type { Loader } from "./page.ts";
import { person } from "./person.ts";
import { record, records } from "./records.ts";
import { campaigns, request, requests } from "./requests.ts";
import { results } from "./search.ts";
import { staff } from "./staff.ts";
import { today } from "./today.ts";
import { voids } from "./voids.ts";
import { webhooks } from "./webhooks.ts";

export const pages = {
  "/console": today,
  "/console/search": results,
  "/console/requests": requests,
  "/console/requests/[id]": request,
  "/console/campaigns": campaigns,
  "/console/bounces": bounces,
  "/console/records": records,
  "/console/records/[id]": record,
  "/console/access-records": accessRecords,
  "/console/access-records/[id]": accessRecord,
  "/console/webhooks": webhooks,
  "/console/companies": companies,
  "/console/companies/[id]": company,
  "/console/meters/[id]": meter,
  "/console/people/[id]": person,
  "/console/address-changes": addressChanges,
  "/console/disputes": disputes,
  "/console/disputes/[id]": dispute,
  "/console/voids": voids,
  "/console/audit": audit,
  "/console/letters": letters,
  "/console/staff": staff,
} satisfies Record<PagePath, Loader>;

export type Pages = typeof pages;
