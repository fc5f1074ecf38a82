import { withParameters } from "../../data-users/return-urls.ts";
import type { SqlContext } from "../../platform/context.ts";
import { methodTable } from "../methods.ts";
import { openSealed } from "../row.ts";
import type { Request } from "./request.ts";
import type { Ending } from "./steps.ts";

/** Callers know three errors. Every other failure goes back as `cancelled`, and the status has its reason. */
function errorFor(ending: Ending): string | undefined {
  if (ending === "confirmed") return undefined;
  return ending === "declined" || ending === "refused" ? ending : "cancelled";
}

/** The return URL for an ending, if the start gave one. Only the browser that confirmed is given the token-ref. */
export function wayBack(ctx: SqlContext, request: Request, ending: Ending, sameBrowser: boolean): string | undefined {
  if (!request.returnUrl) return undefined;
  const names = ending === "confirmed" && sameBrowser ? methodTable[request.method].tokenParameters : [];
  return withParameters(request.returnUrl, {
    ...Object.fromEntries(names.map((name) => [name, request.tokenRef])),
    "dar-error": errorFor(ending),
    "dar-state": openSealed(ctx, request).state,
  });
}
