import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { publicDataUserReply } from "@/src/api/schemas/data-users.ts";
import { publicDataUserView } from "@/src/api/views/data-users.ts";

export const GET = route({
  path: "/v1/data-users/{duid}",
  tag: "Data Users",
  operationId: "getDataUser",
  summary: "Look up a Data User",
  access: "account",
  reply: publicDataUserReply,
  handle: async ({ ctx, params }) => ({
    reply: { "data-user": publicDataUserView(await service.dataUsers.requireDataUser(ctx, params.duid)) },
  }),
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
