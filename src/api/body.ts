import type { Readable } from "node:stream";
import { ApiError } from "../platform/errors.ts";
import type { Asked } from "./route.ts";

export const LARGEST_BODY = 64 * 1024;
export const LARGEST_BODY_OF_ROWS = 1024 * 1024;
const DEEPEST_JSON = 32;

/** The body's bytes, or undefined as soon as there are too many. The rest is then left unread. */
export function readLimited(body: Readable, largest = LARGEST_BODY): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const cutShort = (): void => {
      if (!body.readableEnded) reject(new Error("The connection closed before the body ended"));
    };
    if (body.destroyed) return cutShort();
    body.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= largest) return void chunks.push(chunk);
      body.pause();
      resolve(undefined);
    });
    body
      .on("end", () => resolve(Buffer.concat(chunks)))
      .on("close", cutShort)
      .on("error", reject);
  });
}

function refuseCutShort(cause: unknown): never {
  throw new ApiError("VAL001", "The body was cut short. Send the request again.", { cause });
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner));
}

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** An empty body reads as `{}`, so its reply names the fields that are missing. */
export async function readJson(request: Asked, body: Readable, hasRows: boolean): Promise<unknown> {
  const bytes = await readLimited(body, hasRows ? LARGEST_BODY_OF_ROWS : LARGEST_BODY).catch(refuseCutShort);
  if (!bytes)
    throw new ApiError("VAL001", `The body is over ${hasRows ? "1 MiB" : "64 KiB"}. Send less in each request.`, {
      status: 413,
    });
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

/** A bounce or a complaint. Too large a one is a 400 like any other bad one, since a relay cannot send less. */
export async function readEvent(body: Readable): Promise<Buffer> {
  const bytes = await readLimited(body, LARGEST_BODY_OF_ROWS).catch(refuseCutShort);
  if (bytes) return bytes;
  throw new ApiError("VAL001", "The event is over 1 MiB, so it is not about a mail of ours.");
}
