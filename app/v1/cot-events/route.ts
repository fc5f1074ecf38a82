import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleMeter } from "@/src/api/examples.ts";
import * as schemas from "@/src/api/schemas/access-records.ts";
import { checkedLater, fieldsOf, mpxn } from "@/src/api/schemas/fields.ts";
import { validate } from "@/src/api/validation.ts";

export const POST = route({
  path: "/v1/cot-events",
  tag: "Access records",
  operationId: "reportTenancyChange",
  summary: "Report a change of tenancy (role dcc, or the meter's supplier)",
  description:
    "From the effective date, records that moved in before it are ended. Access records stay, and their Data Users are told. A repeated `source-reference` answers 200. The Data User that the directory names as the supplier may report too, but earlier occupants are then still asked about a newcomer.",
  access: "dcc",
  alsoFor: "data_user",
  body: checkedLater(schemas.tenancyChange),
  example: { mpxn: exampleMeter, "effective-date": "2026-05-01", "source-reference": "cot-0001" },
  statuses: [201, 200],
  reply: schemas.tenancyChangeReply,
  errors: {
    409: "CON001: the source-reference was used for another meter or date, or has been voided. Or a supplier has reported 100 changes at this meter.",
  },
  async handle({ ctx, caller, body: given }) {
    const bySupplier = caller.role !== "dcc";
    // Whoever may not report hears that first, whatever else is wrong.
    if (bySupplier)
      await service.operations.requireSupplier(ctx, caller.duid, mpxn.safeParse(fieldsOf(given).mpxn).data);
    const body = validate(schemas.tenancyChange, given);
    const reported = {
      bySupplier,
      mpxn: body.mpxn,
      effectiveDate: body["effective-date"],
      sourceReference: body["source-reference"],
    };
    const change = await service.operations.recordTenancyChange(ctx, caller.duid, reported);
    return {
      status: change.repeated ? 200 : 201,
      reply: {
        ...body,
        "active-records-affected": change.activeRecordsAffected,
        "data-users-notified": change.dataUsersNotified,
        "data-users": change.dataUsers.filter((duid) => !bySupplier || duid === caller.duid),
      },
    };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
