import { DAY } from "../platform/clock.ts";
import type { Table } from "../platform/tables.ts";

export const tables: Table[] = [{ name: "mail_deliveries", key: "job_id", sweep: { column: "at", seconds: 90 * DAY } }];
