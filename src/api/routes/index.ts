import type { Resource } from "../route.ts";
import { accessRecords } from "./access-records.ts";
import { dataUsers } from "./data-users.ts";
import { identityRecords } from "./identity-records.ts";
import { operator } from "./operator.ts";
import { reidentifications } from "./reidentifications.ts";
import { webhooks } from "./webhooks.ts";

export const resources: Resource[] = [dataUsers, reidentifications, identityRecords, accessRecords, webhooks, operator];
