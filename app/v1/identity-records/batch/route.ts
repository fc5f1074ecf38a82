import type { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { errorItems } from "@/src/api/errors.ts";
import { exampleId } from "@/src/api/examples.ts";
import * as schemas from "@/src/api/schemas/identity-records.ts";
import { check } from "@/src/api/validation.ts";
import { exampleRecord, newRecordOf } from "@/src/api/views/identity-records.ts";

export const POST = route({
  path: "/v1/identity-records/batch",
  tag: "Identity records",
  operationId: "importIdentityRecords",
  summary: "Create up to 100 records",
  description:
    "Results are in the order given. A record with the meter, date and email of one of yours `exists`, so a batch can be sent again. One whose meter and `customer-reference` match a record with other details is refused: sync it instead.",
  access: "data_user",
  body: schemas.recordBatch,
  example: { "identity-records": [exampleRecord], "import-id": "sample-import" },
  reply: schemas.batchReply,
  replyExample: { results: [{ result: "created", ir: exampleId("ir"), displaces: false }] },
  async handle({ ctx, caller, body }) {
    const checked = body["identity-records"].map((record) => check(schemas.recordFields, record));
    const good = checked.flatMap((each) => (each.faults ? [] : [newRecordOf(each.data)]));
    const options = { importId: body["import-id"] ?? undefined, dryRun: body["dry-run"] === true };
    const imported = (await service.operations.importRecords(ctx, caller.duid, good, options)).map(
      ({ conflict, ...result }) => ({
        ...result,
        errors: conflict && errorItems({ code: "CON001", faults: [conflict] }),
      }),
    );
    const results = checked.flatMap(({ faults }): z.input<typeof schemas.batchReply>["results"] =>
      faults
        ? [{ result: "refused", ir: null, displaces: false, errors: errorItems({ code: "VAL001", faults }) }]
        : imported.splice(0, 1),
    );
    return { reply: { results } };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
