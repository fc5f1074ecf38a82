import { request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import type { LookupFunction } from "node:net";
import { messageOf } from "../platform/errors.ts";
import { storableAnswer } from "../platform/log.ts";
import { faultInCallbackUrl, guardedLookup, isAllowedHost } from "./address-guard.ts";
import { askDns, askSystem } from "./lookup.ts";

export type Answer = { statusCode: number | null; error: string | null; retryAfter?: string };

export const TIMEOUT_SECONDS = 10;

const publicOnly = guardedLookup(askDns());
const anyAddress = guardedLookup(askSystem(), () => true);

/** Each call opens its own connection, so each passes the address guard. Redirects are answers like any other. */
export function post(
  url: URL,
  message: { headers: Record<string, string>; body: string },
  allowedHosts: string[],
  lookup: LookupFunction = publicOnly,
): Promise<Answer> {
  const fault = faultInCallbackUrl(url, allowedHosts);
  if (fault) return Promise.resolve({ statusCode: null, error: `The callback-url ${fault}` });
  return new Promise((resolve) => {
    const send = url.protocol === "https:" ? httpsRequest : httpRequest;
    const request = send(url, {
      method: "POST",
      agent: false,
      headers: { ...message.headers, "Content-Length": Buffer.byteLength(message.body) },
      lookup: isAllowedHost(url, allowedHosts) ? anyAddress : lookup,
    });
    const finish = (answer: Answer): void => {
      clearTimeout(timer);
      request.destroy();
      resolve(answer);
    };
    const timer = setTimeout(
      () => finish({ statusCode: null, error: `No answer within ${TIMEOUT_SECONDS} seconds` }),
      TIMEOUT_SECONDS * 1000,
    );
    request.on("error", (error) => finish({ statusCode: null, error: storableAnswer(messageOf(error)) }));
    request.on("response", ({ statusCode = 0, headers }) => {
      const error = statusCode >= 200 && statusCode < 300 ? null : `Answered ${statusCode}, not 2xx`;
      finish({ statusCode, error, retryAfter: headers["retry-after"] });
    });
    request.end(message.body);
  });
}
