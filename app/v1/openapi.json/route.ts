import { otherMethods } from "@/app/_lib/api.ts";
import { apiDocument } from "@/app/_lib/api-routes.ts";
import { requestScope } from "@/app/_lib/service.ts";

export async function GET(): Promise<Response> {
  const { ctx, labels } = requestScope();
  labels.route = "/v1/openapi.json";
  return Response.json(apiDocument(ctx.settings.publicOrigin));
}

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
