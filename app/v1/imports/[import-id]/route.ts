import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/occupancy.ts";

export const DELETE = route({
  path: "/v1/imports/{import-id}",
  tag: "Identity records",
  operationId: "undoImport",
  summary: "Undo one of your imports",
  description:
    "Voids the records that were created with this `import-id`, so whoever they displaced is current again. They can then be imported afresh.",
  access: "data_user",
  reply: schemas.importUndoneReply,
  async handle({ ctx, caller, params }) {
    const voided = await service.operations.undoImport(ctx, caller.duid, params["import-id"]);
    return { reply: { voided } };
  },
});

export const { GET, POST, PUT, PATCH, OPTIONS } = otherMethods({ DELETE });
