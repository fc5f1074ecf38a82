import { context, service } from "@/app/_lib/service.ts";

export function GET(request: Request): Promise<Response> {
  return service.server.scrape(context(), request);
}
