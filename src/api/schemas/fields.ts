// A message here is the rest of a sentence that starts with the field's name (see validation.ts).
import { z } from "zod";
import { parseMpxn } from "../../identity/mpxn.ts";
import { isEmail, normaliseEmail } from "../../platform/addresses.ts";
import { timestamp } from "../../platform/clock.ts";
import { errorCodes } from "../../platform/errors.ts";
import { parseCursor } from "../../platform/paging.ts";

/** A string that `parse` turns into its stored form, or refuses. */
export function parsed<T>(parse: (text: string) => T | undefined, fault: string) {
  return z.string().transform((text, check): T => {
    const value = parse(text);
    if (value === undefined) check.addIssue({ code: "custom", message: fault });
    return value as T;
  });
}

export function text(most: number) {
  return z
    .string()
    .max(most)
    .refine((value) => value.trim() !== "", "is empty. Give a value")
    .refine(
      (value) => !/[^\P{Cc}\t\r\n]|\p{Cs}/u.test(value),
      "holds a control character or broken Unicode. Remove it",
    );
}

/** Text that may go in a heading or a mail's subject. */
export function line(most: number) {
  return text(most).refine(
    (value) => !/[\r\n\u2028\u2029\u202a-\u202e\u2066-\u2069]/.test(value),
    "holds a line break or a change of text direction. Give one plain line",
  );
}

/** Forms and exports send "" for what was left blank. */
export function optionalText(most: number) {
  return text(most)
    .or(z.string().regex(/^ {0,8}$/))
    .nullish();
}

export const mpxn = z
  .string({
    error: ({ input }) =>
      typeof input === "number"
        ? 'must be a string, since a JSON number can lose digits. Put it in quotes, like "1234567890123"'
        : undefined,
  })
  .transform((value, check) => {
    const meter = parseMpxn(value);
    if (meter.fault) check.addIssue({ code: "custom", message: meter.fault });
    return meter.mpxn as string;
  })
  .meta({
    description: "An electricity MPAN (13 digits, or as printed) or a gas MPRN. Spaces and dashes are ignored.",
  });

export const email = parsed(
  (value) => [normaliseEmail(value)].find(isEmail),
  "is not an email address. Give one address, like name@example.com",
).meta({ description: "Trimmed, and compared without case." });

const inRange = (value: string): boolean => value >= "1800" && value < "9999";

export const date = z.iso
  .date({
    error: ({ input }) => (input == null ? undefined : "must be a real date written as YYYY-MM-DD, like 2024-03-01"),
  })
  .refine(inRange, { error: "has a year that cannot be right. Check it", when: ({ issues }) => issues.length === 0 });

const rfc3339 = z.iso.datetime({ offset: true });
export const time = parsed((value) => {
  // In a query, the plus of an offset that was not escaped arrives as a space.
  // RFC 3339 allows a lower-case T and Z, a space for the T, and a leap second.
  const usual = value
    .toUpperCase()
    .replace(/(:\d\d(?:\.\d{1,9})?) (?=\d\d:\d\d$)/, "$1+")
    .replace(" ", "T")
    .replace(/(T\d\d:\d\d):60/, "$1:59");
  return rfc3339.safeParse(usual).success && inRange(usual) ? timestamp(new Date(usual)) : undefined;
}, "must be an RFC 3339 time with an offset, like 2026-03-01T09:30:00Z").meta({ format: "date-time" });

const LONGEST_URL = 2048;

export function url(accept: (url: URL) => boolean, fault: string) {
  return parsed((value) => {
    const parsedUrl = value.length <= LONGEST_URL ? URL.parse(value) : null;
    return parsedUrl && accept(parsedUrl) ? parsedUrl.href : undefined;
  }, `${fault}, of at most ${LONGEST_URL} characters`);
}

export const anyUrl = url(() => true, "must be an absolute URL, like https://app.example/done");

/** Kept as written. It becomes a link on our pages, so no other scheme will do. */
export const webUrl = line(LONGEST_URL).refine(
  (value) => /^(https?|mailto):$/.test(URL.parse(value)?.protocol ?? ""),
  "must be a URL that starts with https://",
);

/** Any well-formed reference passes, so that one which is merely unknown gets a 404. */
export const reference = z.string().regex(/^[\w-]{1,100}$/, "is not one of our ids. Send it exactly as we gave it");

/** Schemas that the OpenAPI document gives in place of the one that validates. */
export const describedAs = new WeakMap<object, z.ZodType>();

/** Passes anything, for a route that checks each item of a list by itself. It is documented as `schema`. */
export function checkedLater<Schema extends z.ZodType>(schema: Schema): z.ZodType<unknown, z.input<Schema>> {
  const anything = z.unknown();
  describedAs.set(anything, schema);
  return anything as z.ZodType<unknown, z.input<Schema>>;
}

type Fields = Record<string, unknown>;

export function fieldsOf(value: unknown): Fields {
  return typeof value === "object" && value !== null ? (value as Fields) : {};
}

/** A check across fields. It runs even when some of them are wrong, so that a caller hears of every fault at once. */
export function rule(path: string[], fault: string, holds: (value: Fields) => boolean) {
  return z.refine<unknown>((value) => holds(fieldsOf(value)), {
    path,
    error: fault,
    when: ({ value }) => typeof value === "object" && value !== null && !Array.isArray(value),
  });
}

export const paging = {
  limit: parsed(
    (value) => (/^[1-9]\d{0,2}$/.test(value) && Number(value) <= 500 ? Number(value) : undefined),
    "must be a whole number from 1 to 500",
  )
    .meta({ type: "integer", minimum: 1, maximum: 500, description: "The default is 200." })
    .optional(),
  cursor: parsed(parseCursor, "is not one that we gave. Send the previous page's next-cursor as it stands")
    .meta({ description: "The previous page's `next-cursor`." })
    .optional(),
};

// What follows describes replies.

export function id(prefix: string) {
  return z.string().regex(new RegExp(`^${prefix}_[0-9a-f]{24}$`));
}

export const utcTime = z
  .string()
  .regex(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/)
  .meta({ format: "date-time" });
export const plainDate = z.string().meta({ format: "date" });
export const nextCursor = { "next-cursor": z.string().nullable().meta({ description: "Null on the last page." }) };

export const envelope = z
  .object({ resource: z.string(), timestamp: utcTime, "transaction-id": id("tid") })
  .meta({ id: "Envelope", description: "The path of the thing concerned, and the id to quote to the operator." });

export const errorItem = z
  .object({ "error-code": z.enum(errorCodes), message: z.string(), field: z.string().optional() })
  .meta({ id: "Error" });

export const errorReply = z.object({ response: envelope, errors: z.array(errorItem) }).meta({ id: "ErrorReply" });
