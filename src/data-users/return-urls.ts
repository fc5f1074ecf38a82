import { ApiError, type Context } from "../platform/index.ts";
import { type DataUser, findDataUser } from "./accounts.ts";

/** `href` has been through the URL parser, as the registered ones were. */
export async function requireRegistered(ctx: Context, dataUser: DataUser, href: string, field: string): Promise<void> {
  if (dataUser.returnUrls.includes(href)) return;
  // It may have been registered a moment ago, through another instance.
  if ((await findDataUser(ctx, dataUser.duid, { fresh: true }))?.returnUrls.includes(href)) return;
  throw new ApiError(
    "VAL002",
    `${field} is not one of your registered return URLs. Send one exactly as registered, query included, or ask the operator to add it. Your own values can travel in "state".`,
    { field },
  );
}

/** Adds to the URL's query without re-encoding what is already there. */
export function withParameters(href: string, parameters: Record<string, string | undefined>): string {
  const url = new URL(href);
  const added = Object.entries(parameters).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${encodeURIComponent(value)}`],
  );
  url.search = [url.search, ...added].filter(Boolean).join("&");
  return url.href;
}
