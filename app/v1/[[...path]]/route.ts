import { requestScope, service } from "@/app/_lib/service.ts";

/** A path that no other file under /v1 serves gets the API's own 404. */
async function refuse(request: Request): Promise<Response> {
  return service.api.refusePath(requestScope(), request);
}

export { refuse as DELETE, refuse as GET, refuse as OPTIONS, refuse as PATCH, refuse as POST, refuse as PUT };
