import type { ReactNode } from "react";
import { Titled } from "@/app/_components/titled.tsx";
import { apiDocument } from "@/app/_lib/api-routes.ts";
import { context, site } from "@/app/_lib/service.ts";
import type { JsonSchema, Operation } from "@/src/api/openapi.ts";
import { curlFor } from "./curl.ts";
import { GettingStarted } from "./getting-started.tsx";
import { Fields, Prose, type Schemas } from "./schema.tsx";
import "./docs.css";

type Entry = { line: string; operation: Operation; curl?: string };

const credentials: Record<string, string> = {
  basic: "HTTP Basic",
  bearer: "Bearer token",
  adminToken: "Bearer ADMIN_TOKEN",
  mailEventsToken: "Bearer MAIL_EVENTS_TOKEN",
};

function Example({ value }: { value: unknown }): ReactNode {
  return value === undefined ? null : <pre>{JSON.stringify(value, null, 2)}</pre>;
}

function Section({ entry: { line, operation, curl }, schemas }: { entry: Entry; schemas: Schemas }): ReactNode {
  const { operationId, summary, description, security, parameters, requestBody, responses } = operation;
  const request = requestBody?.content["application/json"];
  const success = Object.values(responses)[0]?.content?.["application/json"];
  const named = parameters.filter((parameter) => parameter.in !== "path" && parameter.name !== "Idempotency-Key");
  const parameterSchema: JsonSchema = {
    properties: Object.fromEntries(named.map(({ name, schema, description }) => [name, { ...schema, description }])),
    required: named.filter(({ required }) => required).map(({ name }) => name),
  };
  const credential = credentials[Object.keys(security[0] ?? {})[0] ?? ""];
  return (
    <section id={operationId} className="divided">
      <h3>{summary}</h3>
      <p>
        <code>{line}</code> {credential && <span className="tag">{credential}</span>}
      </p>
      {description && (
        <p>
          <Prose>{description}</Prose>
        </p>
      )}
      {named.length > 0 && <h4>{named[0]?.in === "header" ? "Headers" : "Query"}</h4>}
      {named.length > 0 && <Fields schema={parameterSchema} schemas={schemas} request />}
      {request && <h4>Body</h4>}
      {request && <Fields schema={request.schema} schemas={schemas} request />}
      {curl ? <pre className="curl">{curl}</pre> : <Example value={request?.example} />}
      <details>
        <summary>Replies and errors</summary>
        {success && <Fields schema={success.schema} schemas={schemas} />}
        <Example value={success?.example} />
        <ul>
          {Object.entries(responses).map(([status, response]) => (
            <li key={status}>
              <strong>{status}</strong> {response.description}
            </li>
          ))}
        </ul>
      </details>
    </section>
  );
}

export default function DocsPage(): ReactNode {
  const { info, tags, paths, webhooks, components } = apiDocument(site().origin);
  const entries = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      line: `${method.toUpperCase()} ${path}`,
      operation,
      curl: curlFor(method.toUpperCase(), path, operation, context().clock.now()),
    })),
  );
  const groups = [
    ...tags.map(({ name }) => ({ name, entries: entries.filter(({ operation }) => operation.tags?.includes(name)) })),
    {
      name: "Events that we send",
      entries: Object.entries(webhooks).map(([line, { post }]) => ({ line, operation: post })),
    },
  ];
  return (
    <Titled language={"en"} title="API reference">
      <div className="reference wide" lang="en">
        <h1>API reference</h1>
        <p>{info.description}</p>
        <p>
          <Prose>
            Every reply has `response`, with the `transaction-id` to quote to the operator. An error adds `errors`, each
            with an `error-code`, a `message` and perhaps a `field`. Any POST may carry an `Idempotency-Key`.
          </Prose>{" "}
          This page is drawn from <a href="/v1/openapi.json">the OpenAPI document</a>.
        </p>
        <GettingStarted />
        <h2>Routes and events</h2>
        <nav className="contents" aria-label="Contents">
          {groups.map((group) => (
            <div key={group.name}>
              <strong>{group.name}</strong>
              <ul>
                {group.entries.map(({ operation }) => (
                  <li key={operation.operationId}>
                    <a href={`#${operation.operationId}`}>{operation.summary}</a>
                  </li>
                ))}
              </ul>
            </div>
          ))}
        </nav>
        {groups.map((group) => (
          <section key={group.name}>
            <h2>{group.name}</h2>
            {group.entries.map((entry) => (
              <Section key={entry.line} entry={entry} schemas={components.schemas} />
            ))}
          </section>
        ))}
      </div>
    </Titled>
  );
}
