import type { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { errorItems } from "@/src/api/errors.ts";
import { exampleMeter } from "@/src/api/examples.ts";
import { fieldsOf, mpxn } from "@/src/api/schemas/fields.ts";
import * as schemas from "@/src/api/schemas/meter-points.ts";
import { check } from "@/src/api/validation.ts";

export const POST = route({
  path: "/v1/meter-points/batch",
  tag: "Directory",
  operationId: "putMeterPoints",
  summary: "Say where meters are, and who supplies them (role dcc)",
  description:
    "Each row adds a meter or replaces its whole entry. Results are in the order given. No Data User can read the directory.",
  access: "dcc",
  rows: "meter-points",
  body: schemas.meterPointBatch,
  example: {
    "meter-points": [
      { mpxn: exampleMeter, address: { addressLine1: "1 Sample Street", townCity: "Sampleton", postcode: "ZZ99 9ZZ" } },
    ],
  },
  reply: schemas.meterPointsReply,
  replyExample: { results: [{ mpxn: exampleMeter, result: "created" }] },
  async handle({ ctx, caller, body }) {
    const rows = body["meter-points"];
    const checked = rows.map((row) => check(schemas.meterPoint, row));
    const good = checked.flatMap((each) =>
      each.faults ? [] : [{ ...each.data, uprn: each.data.uprn ?? undefined, supplier: each.data.supplier ?? null }],
    );
    const listed = await service.directory.putMeterPoints(ctx, caller.duid, good);
    const results = checked.flatMap((each, index): z.input<typeof schemas.meterPointsReply>["results"] => {
      if (!each.faults) return listed.splice(0, 1).map((result) => ({ mpxn: each.data.mpxn, result }));
      const errors = errorItems({ code: "VAL001", faults: each.faults });
      return [{ mpxn: mpxn.safeParse(fieldsOf(rows[index]).mpxn).data ?? null, result: "refused", errors }];
    });
    return { reply: { results } };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
