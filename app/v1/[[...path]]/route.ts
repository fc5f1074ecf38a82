import { visitOf } from "../../_lib/visit.ts";

function answer(request: Request): Promise<Response> {
  return visitOf(request).api(request);
}

export {
  answer as DELETE,
  answer as GET,
  answer as HEAD,
  answer as OPTIONS,
  answer as PATCH,
  answer as POST,
  answer as PUT,
};
