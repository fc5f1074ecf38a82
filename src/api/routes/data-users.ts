import { type DataUser, requireDataUser } from "../../data-users/accounts.ts";
import { BEARER_SECONDS, issueBearerToken } from "../../data-users/bearer-tokens.ts";
import { basicCredentials } from "../authentication.ts";
import { type Resource, route } from "../route.ts";
import { publicDataUserReply, tokenReply } from "../schemas/data-users.ts";

export function publicView({ duid, displayName, contactUrl, status }: DataUser) {
  return {
    duid,
    "display-name": displayName,
    "contact-url": contactUrl,
    status: status as "active" | "suspended" | "terminated",
  };
}

export const dataUsers: Resource = {
  name: "Data Users",
  routes: [
    route({
      method: "GET",
      path: "/v1/auth/token",
      operationId: "getBearerToken",
      summary: "Get a bearer token",
      description: "Send `duid:secret` as HTTP Basic. Keep the token until it is about to expire.",
      access: "basic",
      reply: tokenReply,
      replyExample: { "bearer-token": "eyJhbGciOiJIUzI1NiJ9…", expires: BEARER_SECONDS },
      async handle({ ctx, request }) {
        const { duid, secret } = basicCredentials(request);
        return { reply: { "bearer-token": await issueBearerToken(ctx, duid, secret), expires: BEARER_SECONDS } };
      },
    }),
    route({
      method: "GET",
      path: "/v1/data-users/{duid}",
      operationId: "getDataUser",
      summary: "Look up a Data User",
      access: "account",
      reply: publicDataUserReply,
      handle: async ({ ctx, params }) => ({
        reply: { "data-user": publicView(await requireDataUser(ctx, params.duid)) },
      }),
    }),
  ],
};
