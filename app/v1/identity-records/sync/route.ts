import type { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { errorItems } from "@/src/api/errors.ts";
import { exampleId } from "@/src/api/examples.ts";
import * as schemas from "@/src/api/schemas/identity-records.ts";
import { check } from "@/src/api/validation.ts";
import { exampleRecord, syncRowOf } from "@/src/api/views/identity-records.ts";

export const POST = route({
  path: "/v1/identity-records/sync",
  tag: "Identity records",
  operationId: "syncIdentityRecords",
  summary: "Create or change up to 1,000 records",
  description:
    "Each row is matched on its meter and `customer-reference`, and a match is changed as `PATCH` would change it. A record with no reference yet is matched on its meter, date and email. Records that no row names are left alone. Results are in the order given, and it is safe to send again.",
  access: "data_user",
  body: schemas.recordSync,
  rows: "identity-records",
  commits: "many-transactions",
  example: { "identity-records": [{ ...exampleRecord, "customer-reference": "SAMPLE-1" }], "dry-run": true },
  reply: schemas.syncReply,
  replyExample: { results: [{ result: "updated", ir: exampleId("ir"), displaces: false, changed: ["email"] }] },
  async handle({ ctx, caller, body }) {
    const checked = body["identity-records"].map((row) => check(schemas.syncRow, row));
    const good = checked.flatMap((each) => (each.faults ? [] : [syncRowOf(each.data)]));
    const options = { importId: body["import-id"] ?? undefined, dryRun: body["dry-run"] === true };
    const synced = (await service.operations.syncRecords(ctx, caller, good, options)).map(({ refusal, ...result }) => ({
      ...result,
      errors: refusal && errorItems(refusal),
    }));
    const refused = { result: "refused", ir: null, displaces: false } as const;
    const results = checked.flatMap(({ faults }): z.input<typeof schemas.syncReply>["results"] =>
      faults ? [{ ...refused, changed: [], errors: errorItems({ code: "VAL001", faults }) }] : synced.splice(0, 1),
    );
    return { reply: { results } };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
