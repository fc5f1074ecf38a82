import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleMeter } from "@/src/api/examples.ts";
import * as schemas from "@/src/api/schemas/identity-records.ts";

export const GET = route({
  path: "/v1/identity-records/exists",
  tag: "Identity records",
  operationId: "identityRecordExists",
  summary: "Ask whether a meter has a current record",
  description: "A method is listed exactly when starting it would succeed.",
  access: "data_user",
  query: schemas.meterQuery,
  reply: schemas.existsReply,
  replyExample: { mpxn: exampleMeter, exists: true, "available-methods": ["magic-link", "passkey-register"] },
  async handle({ ctx, query: { mpxn } }) {
    const methods = await service.reidentification.availableMethods(ctx, mpxn);
    return {
      reply: {
        mpxn,
        exists: methods !== undefined,
        "available-methods": methods ?? [],
      },
    };
  },
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
