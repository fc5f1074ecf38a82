import { visitOf } from "../_lib/visit.ts";

export async function GET(request: Request): Promise<Response> {
  const { ok } = await visitOf(request).call("pingDatabase");
  return ok
    ? Response.json({ status: "ok" })
    : Response.json({ status: "database-away" }, { status: 503, headers: { "Retry-After": "2" } });
}
