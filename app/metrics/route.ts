import { visitOf } from "../_lib/visit.ts";

export function GET(request: Request): Promise<Response> {
  return visitOf(request).metrics(request);
}
