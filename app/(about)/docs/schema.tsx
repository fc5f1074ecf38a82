import type { ReactNode } from "react";
import type { JsonSchema } from "@/src/api/openapi.ts";

export type Schemas = Record<string, JsonSchema>;

/** Backticks in a description mark code. */
export function Prose({ children }: { children: string | undefined }): ReactNode {
  return children?.split("`").map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part));
}

/** Follows references, and looks through "or null". */
function resolve(schema: JsonSchema, schemas: Schemas): JsonSchema {
  const { $ref, anyOf, allOf, ...own } = schema;
  const inner = $ref
    ? schemas[$ref.split("/").at(-1) ?? ""]
    : (anyOf ?? allOf)?.find((option) => option.type !== "null");
  return inner ? { ...resolve(inner, schemas), ...own } : schema;
}

/** Null is written as one of several types, as one of several schemas, or inside a schema that this one names. */
function canBeNull({ type, anyOf, allOf, $ref }: JsonSchema, schemas: Schemas): boolean {
  const inner = [...(anyOf ?? allOf ?? []), schemas[$ref?.split("/").at(-1) ?? ""]];
  return [type].flat().includes("null") || inner.some((each) => each !== undefined && canBeNull(each, schemas));
}

function describe(schema: JsonSchema, schemas: Schemas): string {
  const { type, items, format, maxLength, minimum, maximum = 0 } = schema;
  if (schema.enum || schema.const) return (schema.enum ?? [schema.const]).join(" | ");
  if (type === "array") return `list of ${describe(resolve(items as JsonSchema, schemas), schemas)}`;
  const limit = maxLength ? `, up to ${maxLength}` : maximum > 0 && maximum < 1e9 ? `, ${minimum} to ${maximum}` : "";
  return `${format ?? [type ?? "JSON"].flat()[0]}${limit}`;
}

export function Fields({
  schema,
  schemas,
  request,
}: {
  schema: JsonSchema;
  schemas: Schemas;
  request?: boolean;
}): ReactNode {
  const resolved = resolve(schema, schemas);
  const { properties, required } =
    resolved.type === "array" ? resolve(resolved.items as JsonSchema, schemas) : resolved;
  if (!properties) return null;
  const presence = (name: string): string => {
    if (request) return required?.includes(name) ? ", required" : "";
    return required?.includes(name) ? "" : ", may be absent";
  };
  return (
    <ul className="fields">
      {Object.entries(properties as Schemas)
        .filter(([name]) => name !== "response")
        .map(([name, property]) => {
          const field = resolve(property, schemas);
          const nullable = canBeNull(property, schemas);
          return (
            <li key={name}>
              <code>{name}</code>{" "}
              <span className="note">{`${describe(field, schemas)}${nullable ? ", or null" : ""}${presence(name)}`}</span>{" "}
              <Prose>{field.description}</Prose>
              <Fields schema={field} schemas={schemas} request={request} />
            </li>
          );
        })}
    </ul>
  );
}
