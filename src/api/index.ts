// What the route files may call.
export { answer, type Labels, refuseMethod, refusePath } from "./answer.ts";
export { asApiError, toResponse } from "./replies.ts";
