import type { DataUser } from "../data-users/accounts.ts";
import { authenticate } from "../data-users/bearer-tokens.ts";
import { countRequest } from "../data-users/request-limit.ts";
import { ApiError, type Context, sameSecret } from "../platform/index.ts";
import { bearerToken, tokenOrPassword } from "./credentials.ts";
import type { Asked, Route } from "./route.ts";

export async function requireOperator(ctx: Context, request: Asked): Promise<void> {
  const token = bearerToken(request, "the service's ADMIN_TOKEN");
  if (sameSecret(token, ctx.settings.adminToken)) return;
  const isDataUser = await authenticate(ctx, token).then(Boolean, () => false);
  throw new ApiError(
    isDataUser ? "AUTH003" : "AUTH002",
    "This route is the operator's. Send the service's ADMIN_TOKEN as the bearer token.",
  );
}

/** These codes bring a Basic challenge, without which Amazon SNS does not send its password. */
async function requireRelay({ settings: { mailEventsToken } }: Context, request: Asked): Promise<undefined> {
  const token = tokenOrPassword(request);
  if (token && mailEventsToken && sameSecret(token, mailEventsToken)) return;
  throw new ApiError(
    token ? "AUTH005" : "AUTH004",
    "Send the service's MAIL_EVENTS_TOKEN, as the bearer token or the Basic password. Until that is set, this route is shut.",
  );
}

export async function identifyCaller(
  ctx: Context,
  request: Asked,
  { access, alsoFor }: Pick<Route, "access" | "alsoFor">,
): Promise<DataUser | undefined> {
  if (access === "public" || access === "basic") return undefined;
  if (access === "operator") return requireOperator(ctx, request).then(() => undefined);
  if (access === "relay") return requireRelay(ctx, request);
  const caller = await authenticate(ctx, bearerToken(request, "a token from GET /v1/auth/token"));
  await countRequest(ctx, caller);
  const roles = [...(access === "account" ? ["data_user", "dcc"] : [access]), ...(alsoFor ? [alsoFor] : [])];
  if (roles.includes(caller.role)) return caller;
  throw new ApiError(
    "AUTH003",
    `This route needs the role ${roles.join(" or ")}, and your account has ${caller.role}. Use an account with that role.`,
  );
}
