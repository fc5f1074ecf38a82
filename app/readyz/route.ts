import { context, service } from "@/app/_lib/service.ts";

export async function GET(): Promise<Response> {
  return (await service.server.isDatabaseUp(context()))
    ? Response.json({ status: "ok" })
    : Response.json({ status: "database-away" }, { status: 503, headers: { "Retry-After": "2" } });
}
