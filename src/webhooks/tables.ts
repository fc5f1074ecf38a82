import { DAY } from "../platform/clock.ts";
import { sealed, type Table } from "../platform/tables.ts";

export const tables: Table[] = [
  { name: "webhooks", key: "wid", sealed },
  { name: "webhook_attempts", key: "id", sweep: { column: "attempted_at", seconds: 30 * DAY } },
  { name: "webhook_events", key: "event_id", sealed, sweep: { column: "attempted_at", seconds: 30 * DAY } },
];
