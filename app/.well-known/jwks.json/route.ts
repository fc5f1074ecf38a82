import { visitOf } from "../../_lib/visit.ts";

export async function GET(request: Request): Promise<Response> {
  const result = await visitOf(request).call("receiptKeys");
  return result.ok
    ? Response.json(result.value)
    : new Response(null, { status: result.status, headers: { "Retry-After": "2" } });
}
