import { context } from "./service.ts";

/** Browsers send Origin with every POST, and no page can forge it. So our forms need no token. */
export function isFromOurPages(request: Request): boolean {
  return request.headers.get("origin") === context().settings.publicOrigin;
}
