import type { z } from "zod";
import { ApiError, type Fault } from "../platform/errors.ts";

const MOST_FAULTS = 100;

const kinds: Record<string, string> = {
  string: "a string",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  object: "a JSON object",
  array: "a list",
};

function explain(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined || issue.input === null) {
    return issue.code === "invalid_value"
      ? `is required. Give one of: ${issue.values.join(", ")}`
      : "is required. Add it";
  }
  switch (issue.code) {
    case "invalid_type":
      return `must be ${kinds[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return `must be one of: ${issue.values.join(", ")}`;
    case "too_big":
      return issue.origin === "string"
        ? `is too long. Give at most ${issue.maximum} characters`
        : `must ${issue.origin === "array" ? `have at most ${issue.maximum} items` : `be at most ${issue.maximum}`}`;
    case "too_small":
      return `must ${issue.origin === "array" ? `have at least ${issue.minimum} item` : `be at least ${issue.minimum}`}`;
    case "invalid_union":
      return issue.errors[0]?.[0]?.message ?? "has the wrong form. See /docs";
    default:
      return "has the wrong form. See /docs";
  }
}

function faultOf({ path, message }: z.core.$ZodIssue): Fault {
  const field = path
    .map((key, index) => (typeof key === "number" ? `[${key}]` : `${index ? "." : ""}${String(key)}`))
    .join("");
  return field ? { field, message: `${field} ${message}.` } : { message: `The body ${message}.` };
}

export function check<T extends z.ZodType>(
  schema: T,
  value: unknown,
): { data: z.output<T>; faults?: undefined } | { faults: Fault[] } {
  const result = schema.safeParse(value, { error: explain });
  return result.success ? { data: result.data } : { faults: result.error.issues.slice(0, MOST_FAULTS).map(faultOf) };
}

export function validate<T extends z.ZodType>(schema: T, value: unknown): z.output<T> {
  const result = check(schema, value);
  if (result.faults) throw new ApiError("VAL001", result.faults);
  return result.data;
}
