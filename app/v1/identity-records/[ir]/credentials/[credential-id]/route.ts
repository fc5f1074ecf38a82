import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";

export const DELETE = route({
  path: "/v1/identity-records/{ir}/credentials/{credential-id}",
  tag: "Identity records",
  operationId: "removeCredential",
  summary: "Remove a passkey from your own record",
  description: "This shuts it out of your records. Its holder can still sign in with it to withdraw their consents.",
  access: "data_user",
  async handle({ ctx, caller, params }) {
    await service.operations.removeCredential(ctx, caller.duid, params.ir, params["credential-id"]);
    return { reply: undefined };
  },
});

export const { GET, POST, PUT, PATCH, OPTIONS } = otherMethods({ DELETE });
