import { exampleMeter } from "@/src/api/examples.ts";
import type { Operation, Parameter } from "@/src/api/openapi.ts";

const YEAR_MS = 365 * 86_400_000;
const namesByPrefix: Record<string, string> = { mlr: "token-ref", cred: "credential-id" };

const variableFor = (name: string): string => `$${name.toUpperCase().replaceAll("-", "_")}`;

export const TOKEN_COMMAND = `TOKEN=$(curl -s "$CONSENT_ID_URL/v1/auth/token" -u "$CONSENT_ID_DUID:$CONSENT_ID_SECRET" \\
  | sed -E 's/.*"bearer-token":"([^"]+)".*/\\1/')`;

function credentialsOf({ security, "x-role": role }: Operation): string[] {
  const [scheme] = Object.keys(security[0] ?? {});
  if (scheme === "basic") return ['-u "$CONSENT_ID_DUID:$CONSENT_ID_SECRET"'];
  if (scheme === "mailEventsToken") return ['-H "Authorization: Bearer $MAIL_EVENTS_TOKEN"'];
  const token =
    scheme === "adminToken" ? "$ADMIN_TOKEN" : role && role !== "data_user" ? variableFor(`${role}-token`) : "$TOKEN";
  return scheme ? [`-H "Authorization: Bearer ${token}"`] : [];
}

function queryValue({ name, schema }: Parameter): string {
  return name === "mpxn" ? exampleMeter : String(schema.enum?.[0] ?? variableFor(name));
}

/** The example, with what cannot be the same for every reader left out, brought up to date or made a variable. */
function bodyOf(example: unknown, now: Date): string {
  const adapt = (key: string, value: unknown): unknown => {
    if (key === "redirect-url" || key === "passkey-return-url") return undefined;
    if (key === "callback-url") return variableFor(key);
    if (key === "expiry" && value) return `${new Date(now.getTime() + YEAR_MS).toISOString().slice(0, 10)}T00:00:00Z`;
    const prefix = typeof value === "string" && /^([a-z]+)_0123456789abcdef01234567$/.exec(value)?.[1];
    return prefix ? variableFor(namesByPrefix[prefix] ?? prefix) : value;
  };
  const quoted = JSON.stringify(example, adapt, 2).replaceAll("'", "'\\''");
  return `'${quoted.replace(/"(\$[A-Z_]+)"/g, `"'"$1"'"`)}'`;
}

/** A whole command for one route. An id that an earlier reply gave is a shell variable, such as $IR. */
export function curlFor(method: string, template: string, operation: Operation, now: Date): string {
  const path = template.replace(/\{([\w-]+)\}/g, (_, name: string) =>
    name === "mpxn" ? exampleMeter : variableFor(name),
  );
  const query = operation.parameters
    .filter((each) => each.in === "query" && (each.required || each.name === "mpxn"))
    .map((each) => `${each.name}=${queryValue(each)}`)
    .join("&");
  const example = operation.requestBody?.content["application/json"].example;
  return [
    `curl ${method === "GET" ? "" : `-X ${method} `}"$CONSENT_ID_URL${path}${query && `?${query}`}"`,
    ...credentialsOf(operation),
    ...(operation.responses[200]?.content?.["application/pdf"] ? ["-o letters.pdf"] : []),
    ...(example === undefined ? [] : ['-H "Content-Type: application/json"', `-d ${bodyOf(example, now)}`]),
  ].join(" \\\n  ");
}
