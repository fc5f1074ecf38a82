import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleMeter } from "@/src/api/examples.ts";
import * as schemas from "@/src/api/schemas/access-records.ts";

export const POST = route({
  path: "/v1/cot-events",
  tag: "Access records",
  operationId: "reportTenancyChange",
  summary: "Report a change of tenancy (role dcc)",
  description:
    "From the effective date, records that moved in before it are ended. Access records stay, and their Data Users are told. A repeated `source-reference` answers 200.",
  access: "dcc",
  body: schemas.tenancyChange,
  example: { mpxn: exampleMeter, "effective-date": "2026-05-01", "source-reference": "cot-0001" },
  statuses: [201, 200],
  reply: schemas.tenancyChangeReply,
  errors: { 409: "CON001: the source-reference was used for another meter or date, or has been voided." },
  async handle({ ctx, caller, body }) {
    const reported = {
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
        "data-users": change.dataUsers,
      },
    };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
