import { context, service } from "@/app/_lib/service.ts";

export async function GET(): Promise<Response> {
  const ctx = context();
  try {
    return Response.json(await service.reidentification.receiptKeys(ctx));
  } catch (error) {
    return new Response(null, { status: service.api.asApiError(ctx, error).status, headers: { "Retry-After": "2" } });
  }
}
