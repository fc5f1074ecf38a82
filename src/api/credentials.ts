import { ApiError } from "../platform/errors.ts";
import type { Asked } from "./route.ts";

function credentials(request: Asked, scheme: "basic" | "bearer"): string | undefined {
  const [, given, value] = /^(\w+) +(.+)$/.exec(request.headers.get("authorization") ?? "") ?? [];
  return given?.toLowerCase() === scheme ? value : undefined;
}

/** A bearer token, or a Basic password under any name, which is all that some senders can give. */
export function tokenOrPassword(request: Asked): string | undefined {
  const pair = Buffer.from(credentials(request, "basic") ?? "", "base64").toString();
  return credentials(request, "bearer") ?? /:(.+)$/s.exec(pair)?.[1];
}

export function basicCredentials(request: Asked): { duid: string; secret: string } {
  const encoded = credentials(request, "basic") ?? "";
  const [, duid, secret] =
    (/^[\w+/-]+=*$/.test(encoded) && /^([^:]+):(.*)$/s.exec(Buffer.from(encoded, "base64").toString())) || [];
  if (duid && secret !== undefined) return { duid, secret };
  throw new ApiError(
    "AUTH004",
    "HTTP Basic credentials are missing or malformed. Send Authorization: Basic, then duid:secret in base64.",
  );
}

export function bearerToken(request: Asked, source: string): string {
  const token = credentials(request, "bearer");
  if (token) return token;
  throw new ApiError("AUTH001", `A bearer token is missing. Send Authorization: Bearer, then ${source}.`);
}
