import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { dataUserReply } from "@/src/api/schemas/data-users.ts";
import { dataUserView } from "@/src/api/views/data-users.ts";

export const GET = route({
  path: "/v1/data-users/me",
  tag: "Data Users",
  operationId: "getOwnDataUser",
  summary: "Read your own profile and return URLs",
  access: "account",
  reply: dataUserReply,
  handle: async ({ ctx, caller }) => ({
    reply: { "data-user": dataUserView(await service.dataUsers.requireDataUser(ctx, caller.duid)) },
  }),
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
