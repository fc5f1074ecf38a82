import { ApiError } from "../platform/errors.ts";

export const LARGEST_BODY = 64 * 1024;
const DEEPEST_JSON = 32;

/** The body's bytes, or undefined as soon as there are too many. */
export async function readLimited(request: Request): Promise<Buffer | undefined> {
  if (Number(request.headers.get("content-length")) > LARGEST_BODY) return undefined;
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  for (let size = 0; reader; ) {
    const { value } = await reader.read();
    if (!value) break;
    size += value.length;
    if (size > LARGEST_BODY) return undefined;
    chunks.push(value);
  }
  return Buffer.concat(chunks);
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner));
}

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** An empty body reads as `{}`, so its reply names the fields that are missing. */
export async function readJson(request: Request): Promise<unknown> {
  const bytes = await readLimited(request).catch((cause: unknown) => {
    throw new ApiError("VAL001", "The body was cut short. Send the request again.", { cause });
  });
  if (!bytes) throw new ApiError("VAL001", "The body is over 64 KiB. Send less in each request.", { status: 413 });
  if (bytes.length === 0) return {};
  if (!/^application\/([\w.-]+\+)?json\s*(;|$)/i.test(request.headers.get("content-type") ?? "")) {
    throw new ApiError("VAL001", "The body must be JSON. Send it with Content-Type: application/json.", {
      status: 415,
    });
  }
  let value: unknown;
  try {
    value = JSON.parse(utf8.decode(bytes));
  } catch {
    // The parser's own message quotes the body, which may be personal.
    throw new ApiError("VAL001", "The body is not valid JSON in UTF-8. Check its quotes, commas and encoding.");
  }
  if (isDeeperThan(DEEPEST_JSON, value))
    throw new ApiError("VAL001", `The body nests more than ${DEEPEST_JSON} levels deep. Flatten it.`);
  return value;
}
