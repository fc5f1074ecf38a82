import { z } from "zod";
import manifest from "../../package.json" with { type: "json" };
import { pluck } from "../platform/lists.ts";
import { exampleEnvelope } from "./examples.ts";
import { type ListedRoute, statusesOf } from "./route.ts";
import { describedAs, envelope, errorReply } from "./schemas/fields.ts";
import { events } from "./schemas/webhooks.ts";

export type JsonSchema = z.core.JSONSchema.JSONSchema;
type Content = { "application/json": { schema: JsonSchema; example?: unknown } };
export type Parameter = { name: string; in: string; required: boolean; description?: string; schema: JsonSchema };

export type Operation = {
  operationId: string;
  tags?: string[];
  summary: string;
  description?: string;
  security: Record<string, string[]>[];
  /** The role that the caller's account must have. */
  "x-role"?: string;
  parameters: Parameter[];
  requestBody?: { required: boolean; content: Content & { "message/rfc822"?: object } };
  responses: Record<
    string,
    { description: string; headers?: object; content?: Partial<Content> & { "application/pdf"?: object } }
  >;
};

export type OpenApiDocument = {
  openapi: string;
  info: { title: string; version: string; description: string; license: object };
  servers: { url: string }[];
  tags: { name: string }[];
  paths: Record<string, Record<string, Operation>>;
  webhooks: Record<string, { post: Operation }>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes: object };
};

/** With a name, the schema goes among the components, so that generated code has a type for it. */
type Convert = (schema: z.ZodType, name?: string) => JsonSchema;

const text: JsonSchema = { type: "string" };
const pdf = { "application/pdf": { schema: { type: "string", contentMediaType: "application/pdf" } } };
const securityOf = {
  public: null,
  basic: "basic",
  operator: "adminToken",
  relay: "mailEventsToken",
  account: "bearer",
  data_user: "bearer",
  dcc: "bearer",
  provider: "bearer",
};

function header(name: string, required: boolean, description: string): Parameter {
  return { name, in: "header", required, description, schema: text };
}

function parametersOf(route: ListedRoute, convert: Convert): Parameter[] {
  const query = route.query ? convert(route.query) : {};
  return [
    ...[...route.path.matchAll(/\{([\w-]+)\}/g)].map(([, name = ""]) => ({
      name,
      in: "path",
      required: true,
      schema: text,
    })),
    ...Object.entries((query.properties ?? {}) as Record<string, JsonSchema>).map(([name, schema]) => ({
      name,
      in: "query",
      required: query.required?.includes(name) ?? false,
      description: schema.description,
      schema,
    })),
    ...(route.method === "POST" && !route.answersAfresh
      ? [header("Idempotency-Key", false, "For 24 hours, a repeat gets the first success again.")]
      : []),
  ];
}

function errorsOf({
  access,
  body,
  rows,
  query,
  path,
  method,
  errors,
  answersAfresh,
}: ListedRoute): Record<number, string> {
  const all: Record<number, string | false | undefined> = {
    400: (body || query || method === "POST" || path.includes("{mpxn}")) && "VAL001: malformed JSON or field.",
    401:
      access === "basic"
        ? "AUTH004: no Basic header. AUTH005: wrong id or secret."
        : access === "relay"
          ? "AUTH004: no token. AUTH005: a wrong one."
          : access !== "public" && "AUTH001: no bearer token. AUTH002: a bad or expired one.",
    403: access !== "public" && access !== "relay" && "AUTH003: wrong role, or account not active.",
    404: path.includes("{") && "NOT001: no such thing, or not yours.",
    409: method === "POST" && !answersAfresh && "CON001: the first request with this Idempotency-Key is still running.",
    413: body && `VAL001: the body is over ${rows ? "1 MiB" : "64 KiB"}.`,
    415: body && "VAL001: the body is not application/json.",
    422: method === "POST" && !answersAfresh && "VAL004: the Idempotency-Key was used for another request.",
    429:
      securityOf[access] === "bearer" &&
      `RATE001: over your requests a minute.${rows ? " Each 100 rows count as one." : ""}`,
    500: "SRV001: our fault.",
    503: "SRV001: too many requests in progress, or the database is away. Wait for Retry-After.",
  };
  for (const [status, own] of Object.entries(errors ?? {})) {
    const usual = status !== "404" && all[Number(status)];
    all[Number(status)] = usual ? `${own} ${usual}` : own;
  }
  return Object.fromEntries(Object.entries(all).filter(([, said]) => typeof said === "string")) as Record<
    number,
    string
  >;
}

function operationOf(route: ListedRoute, convert: Convert): Operation {
  const { operationId, summary, description, body, reply, replyExample } = route;
  const name = operationId.replace(/^./, (letter) => letter.toUpperCase());
  const json = (schema: z.ZodType, example?: unknown, part?: "Request" | "Response"): Content => ({
    "application/json": { schema: convert(schema, part && name + part), example },
  });
  const success =
    reply &&
    json(
      z.object({ response: envelope, ...reply.shape }),
      replyExample && { response: exampleEnvelope(route.path), ...replyExample },
      "Response",
    );
  const responses: Operation["responses"] = {};
  for (const status of statusesOf(route))
    responses[status] = { description: status === 201 ? "Created." : "Done.", content: route.givesPdf ? pdf : success };
  for (const [status, said] of Object.entries(errorsOf(route))) {
    const headers =
      status === "429" || status === "503" ? { "Retry-After": { schema: { type: "integer" } } } : undefined;
    responses[status] = { description: said, headers, content: json(errorReply) };
  }
  const scheme = securityOf[route.access];
  return {
    operationId,
    tags: [route.tag],
    summary,
    description,
    security: scheme ? [{ [scheme]: [] }] : [],
    "x-role": scheme === "bearer" && route.access !== "account" ? route.access : undefined,
    parameters: parametersOf(route, convert),
    requestBody: route.takesMail
      ? {
          required: true,
          content: {
            ...json(z.record(z.string(), z.unknown()), route.takesMail, "Request"),
            "message/rfc822": { schema: text },
          },
        }
      : body && {
          required: !(describedAs.get(body) ?? body).safeParse({}).success,
          content: json(body, route.example, "Request"),
        },
    responses,
  };
}

function webhookOf(event: (typeof events)[number], convert: Convert): Operation {
  return {
    operationId: event.shape["event-type"].value,
    summary: event.description ?? "",
    security: [],
    parameters: [
      header("X-DAR-Signature", true, "`sha256=` and the hex HMAC-SHA256 of the body, keyed with the whole secret."),
      header("webhook-id", true, "The event's id, the same on every attempt."),
      header("webhook-timestamp", true, "When this attempt was made, in Unix seconds."),
      header("webhook-signature", true, "The Standard Webhooks signature."),
    ],
    requestBody: { required: true, content: { "application/json": { schema: convert(event) } } },
    responses: {
      "2XX": { description: "Within 10 seconds. Otherwise we retry after 1 min, 5 min, 30 min, 2 h and 24 h." },
    },
  };
}

const documentItself: Operation = {
  operationId: "getOpenApi",
  tags: ["This document"],
  summary: "Get this document",
  security: [],
  parameters: [],
  responses: { 200: { description: "OpenAPI 3.1.", content: { "application/json": { schema: { type: "object" } } } } },
};

/** What a newcomer needs first. Other tags follow, and the operator's come last. */
const firstTags = ["Data Users", "Re-identification", "Identity records", "Access records"];

function placeOf({ tag, access }: ListedRoute): number {
  return firstTags.includes(tag)
    ? firstTags.indexOf(tag)
    : firstTags.length + Number(access === "operator" || access === "relay");
}

export function openApiDocument(listed: ListedRoute[], origin: string): OpenApiDocument {
  const routes = listed.toSorted((a, b) => placeOf(a) - placeOf(b) || (a.path < b.path ? -1 : Number(a.path > b.path)));
  const schemas: Record<string, JsonSchema> = {};
  const convert: Convert = (schema, name) => {
    const converted = z.toJSONSchema(schema, {
      io: "input",
      override({ zodSchema, jsonSchema }) {
        const described = describedAs.get(zodSchema);
        if (described) Object.assign(jsonSchema, convert(described));
      },
    });
    const json = JSON.stringify(converted).replaceAll("#/$defs/", "#/components/schemas/");
    const { $schema: _, $defs, ...rest } = JSON.parse(json) as JsonSchema;
    Object.assign(schemas, $defs);
    if (!name) return rest;
    schemas[name] = rest;
    return { $ref: `#/components/schemas/${name}` };
  };
  const paths: OpenApiDocument["paths"] = {};
  for (const route of routes)
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: operationOf(route, convert) };
  return {
    openapi: "3.1.0",
    info: {
      title: "Consent ID",
      version: manifest.version,
      description:
        "Confirms that the person giving or renewing smart-meter consent is the one who lives there. " +
        "Keys are kebab-case. Unknown request keys are ignored, and an absent optional key means the same as null. " +
        "Times go out in UTC, and today is the date in Europe/London. This service is independent of the Data Access Register.",
      license: { name: "MIT", identifier: "MIT" },
    },
    servers: [{ url: origin }],
    tags: [...new Set(pluck(routes, "tag")), "This document"].map((name) => ({ name })),
    paths: { ...paths, "/v1/openapi.json": { get: documentItself } },
    webhooks: Object.fromEntries(
      events.map((event) => [event.shape["event-type"].value, { post: webhookOf(event, convert) }]),
    ),
    components: {
      schemas,
      securitySchemes: {
        basic: { type: "http", scheme: "basic", description: "Your DUID and secret, which the operator gives you." },
        bearer: { type: "http", scheme: "bearer", bearerFormat: "JWT", description: "From GET /v1/auth/token." },
        adminToken: { type: "http", scheme: "bearer", description: "The operator's ADMIN_TOKEN." },
        mailEventsToken: { type: "http", scheme: "bearer", description: "The operator's MAIL_EVENTS_TOKEN." },
      },
    },
  };
}
