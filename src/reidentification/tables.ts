import { DAY } from "../platform/clock.ts";
import { sealed, type Table } from "../platform/tables.ts";

export const REQUEST_DAYS = 90;
export const IDEMPOTENCY_SECONDS = DAY;

export const tables: Table[] = [
  {
    name: "reidentifications",
    key: "token_ref",
    sealed: [...sealed, { column: "sealed_terms" }, { column: "sealed_receipt" }],
    sweep: { column: "created_at", seconds: REQUEST_DAYS * DAY },
  },
  { name: "idempotent_replies", key: "id", sealed, sweep: { column: "created_at", seconds: IDEMPOTENCY_SECONDS } },
];
