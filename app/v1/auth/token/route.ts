import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { basicCredentials } from "@/src/api/credentials.ts";
import { tokenReply } from "@/src/api/schemas/data-users.ts";

export const GET = route({
  path: "/v1/auth/token",
  tag: "Data Users",
  operationId: "getBearerToken",
  summary: "Get a bearer token",
  description: "Send `duid:secret` as HTTP Basic. Keep the token until it is about to expire.",
  access: "basic",
  reply: tokenReply,
  replyExample: { "bearer-token": "eyJhbGciOiJIUzI1NiJ9…", expires: 7200 },
  async handle({ ctx, request }) {
    const { duid, secret } = basicCredentials(request);
    return {
      reply: {
        "bearer-token": await service.dataUsers.issueBearerToken(ctx, duid, secret),
        expires: service.dataUsers.BEARER_SECONDS,
      },
    };
  },
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
