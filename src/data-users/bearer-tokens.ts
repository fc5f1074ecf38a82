import { jwtVerify, SignJWT } from "jose";
import { callersNow, epochSeconds, HOUR } from "../platform/clock.ts";
import { type Context, perService } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { sameSecret, sha256 } from "../platform/ids.ts";
import { type DataUser, findDataUser } from "./accounts.ts";

export const BEARER_SECONDS = 2 * HOUR;
const AUDIENCE = "consent-id/v1";

/** `ver` is the version of the secret that the token was bought with. */
type Claims = { sub: string; ver: number; exp: number };

const MOST_REMEMBERED = 5000;
/** A signature need only be checked once. Expiry and the account are checked on every request. */
const verifiedOf = perService(() => new Map<string, Claims>());

function inGrace(ctx: Context, { previousSecretUntil }: DataUser): boolean {
  return previousSecretUntil !== null && previousSecretUntil > ctx.clock.now();
}

function requireActive(dataUser: DataUser): DataUser {
  if (dataUser.status === "active") return dataUser;
  throw new ApiError("AUTH003", `This account is ${dataUser.status}. Ask the service's operator to make it active.`);
}

function versionOf(ctx: Context, dataUser: DataUser, secret: string): number | undefined {
  if (sameSecret(sha256(secret), dataUser.secretHash)) return dataUser.secretVersion;
  const isPrevious = inGrace(ctx, dataUser) && sameSecret(sha256(secret), dataUser.previousSecretHash ?? "");
  return isPrevious ? dataUser.secretVersion - 1 : undefined;
}

export async function issueBearerToken(ctx: Context, duid: string, secret: string): Promise<string> {
  const dataUser = await findDataUser(ctx, duid, { fresh: true });
  const ver = dataUser && versionOf(ctx, dataUser, secret);
  if (!dataUser || !ver) {
    throw new ApiError("AUTH005", "The DUID or the secret is wrong. Check both, or ask the operator for a new secret.");
  }
  const now = epochSeconds(callersNow(ctx.clock));
  return new SignJWT({ ver, role: requireActive(dataUser).role })
    .setProtectedHeader({ alg: "HS256", typ: "JWT", kid: ctx.keyring.writer.id })
    .setSubject(duid)
    .setAudience(AUDIENCE)
    .setIssuedAt(now)
    .setExpirationTime(now + BEARER_SECONDS)
    .sign(ctx.keyring.writer.derive("bearer"));
}

function badToken(cause?: unknown): ApiError {
  return new ApiError(
    "AUTH002",
    "The bearer token is not valid, or has expired. Get a new one from GET /v1/auth/token.",
    {
      cause,
    },
  );
}

async function verify(ctx: Context, token: string): Promise<Claims> {
  const keyFor = ({ kid }: { kid?: string }): Uint8Array => {
    const key = ctx.keyring.find(kid);
    if (!key) throw new Error("Signed with a key that is not in SECRET_KEYS");
    return key.derive("bearer");
  };
  const options = { algorithms: ["HS256"], audience: AUDIENCE, currentDate: callersNow(ctx.clock) };
  const { payload } = await jwtVerify<Claims>(token, keyFor, options).catch((cause: unknown) => {
    throw badToken(cause);
  });
  const verified = verifiedOf(ctx);
  if (verified.size >= MOST_REMEMBERED) verified.clear();
  verified.set(token, payload);
  return payload;
}

export async function authenticate(ctx: Context, token: string): Promise<DataUser> {
  const { sub, ver, exp } = verifiedOf(ctx).get(token) ?? (await verify(ctx, token));
  if (exp <= epochSeconds(callersNow(ctx.clock))) throw badToken();
  let dataUser = await findDataUser(ctx, sub);
  // The secret was rotated, and this token bought, on another instance since we last looked.
  if (dataUser && ver > dataUser.secretVersion) dataUser = await findDataUser(ctx, sub, { fresh: true });
  if (!dataUser) throw badToken();
  if (ver !== dataUser.secretVersion && !(ver === dataUser.secretVersion - 1 && inGrace(ctx, dataUser)))
    throw badToken();
  return requireActive(dataUser);
}
