import { tables as access } from "../access/tables.ts";
import { tables as identity } from "../identity/tables.ts";
import { tables as mail } from "../mail/tables.ts";
import { tables as occupancy } from "../occupancy/tables.ts";
import { tables as outbox } from "../outbox/tables.ts";
import { tables as people } from "../people/tables.ts";
import type { Table } from "../platform/tables.ts";
import { tables as reidentification } from "../reidentification/tables.ts";
import { tables as sessions } from "../sessions/tables.ts";
import { tables as staff } from "../staff/tables.ts";
import { tables as webhooks } from "../webhooks/tables.ts";

/** Every table that holds something sealed or is swept. A test checks this against the schema. */
export const tables: Table[] = [
  access,
  identity,
  mail,
  occupancy,
  outbox,
  people,
  reidentification,
  sessions,
  staff,
  webhooks,
].flat();
