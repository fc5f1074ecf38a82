import { ConsentIdError } from "./error.ts";
import { urlOf } from "./paths.ts";
import type { TokenReply } from "./types/index.ts";

export type Options = {
  /** Where the API is, such as https://id.central.consent. */
  url: string;
  duid: string;
  secret: string;
  /** The `iss` of receipts, if the API has a host name of its own. The default is the origin of `url`. */
  issuer?: string;
  /** How often to repeat a request that met a 429 or an outage. The default is 4. */
  retries?: number;
  /** A longer Retry-After is thrown rather than waited for. The default is 60. */
  longestWaitSeconds?: number;
  fetch?: typeof fetch;
};

export type CallOptions = {
  signal?: AbortSignal;
  /** For a POST. Give your own to make a repeat safe across restarts of your program. Null sends none. */
  idempotencyKey?: string | null;
  /** For each try. The default is 30. */
  timeoutSeconds?: number;
};

type Attempt = RequestInit & { timeoutSeconds?: number };

const RENEW_EARLY_SECONDS = 60;

export function pause(seconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resolve();
    }, seconds * 1000);
    signal?.addEventListener("abort", abort, { once: true });
  });
}

/** The reply's JSON, or the refusal as an error. */
export async function replyOf<Reply>(response: Response): Promise<Reply> {
  if (response.status === 204) return undefined as Reply;
  const text = await response.text();
  const body = /json/.test(response.headers.get("content-type") ?? "") ? JSON.parse(text) : undefined;
  if (response.ok && body) return body as Reply;
  throw new ConsentIdError(response, body);
}

/** Keeps the bearer token fresh, and repeats what is safe to repeat. */
export class Transport {
  readonly #options: Options;
  #bearer: Promise<{ token: string; renewAt: number }> | undefined;

  constructor(options: Options) {
    for (const name of ["url", "duid", "secret"] as const) {
      if (!options[name])
        throw new TypeError(`ConsentId needs \`${name}\`. The service's operator gives you all three.`);
    }
    this.#options = options;
  }

  /** For what needs no credentials. */
  getPublic<Reply>(path: string, { signal, timeoutSeconds }: CallOptions = {}): Promise<Reply> {
    return this.#repeating(path, { method: "GET", signal, timeoutSeconds });
  }

  async call<Reply>(
    method: string,
    path: string,
    body?: unknown,
    { signal, idempotencyKey, timeoutSeconds }: CallOptions = {},
  ): Promise<Reply> {
    const headers: Record<string, string> = body === undefined ? {} : { "Content-Type": "application/json" };
    // The same key on every try, so that a POST whose answer was lost has no second effect.
    if (method === "POST" && idempotencyKey !== null)
      headers["Idempotency-Key"] = idempotencyKey ?? crypto.randomUUID();
    for (let renewed = false; ; renewed = true) {
      const { token, held } = await this.#token();
      try {
        return await this.#repeating(path, {
          method,
          signal,
          timeoutSeconds,
          body: JSON.stringify(body),
          headers: { ...headers, Authorization: `Bearer ${token}` },
        });
      } catch (error) {
        if (renewed || !(error instanceof ConsentIdError) || error.code !== "AUTH002") throw error;
        if (this.#bearer === held) this.#bearer = undefined;
      }
    }
  }

  /** Callers that arrive together share one request for a token. */
  async #token(): Promise<{ token: string; held: unknown }> {
    const earlier = this.#bearer;
    if (earlier && (await earlier).renewAt <= Date.now() && this.#bearer === earlier) this.#bearer = undefined;
    this.#bearer ??= this.#buyToken();
    const held = this.#bearer;
    return { token: (await held).token, held };
  }

  async #buyToken(): Promise<{ token: string; renewAt: number }> {
    const headers = { Authorization: `Basic ${btoa(`${this.#options.duid}:${this.#options.secret}`)}` };
    try {
      const reply = await this.#repeating<TokenReply>("/v1/auth/token", { method: "GET", headers });
      return { token: reply["bearer-token"], renewAt: Date.now() + (reply.expires - RENEW_EARLY_SECONDS) * 1000 };
    } catch (error) {
      this.#bearer = undefined;
      throw error;
    }
  }

  async #repeating<Reply>(path: string, init: Attempt): Promise<Reply> {
    const { retries = 4, longestWaitSeconds = 60 } = this.#options;
    for (let tries = 0; ; tries += 1) {
      try {
        return await this.#once<Reply>(path, init);
      } catch (error) {
        const refusal = error instanceof ConsentIdError ? error : undefined;
        const wait = refusal?.retryAfter ?? 0.5 * 2 ** tries;
        // With no answer from the service itself, the request may have taken effect.
        const unanswered = !refusal || refusal.status === 502 || refusal.status === 504;
        const isSafe = unanswered
          ? init.method === "GET" || init.method === "POST"
          : refusal.status === 429 || refusal.status === 503;
        if (!isSafe || tries >= retries || wait > longestWaitSeconds || init.signal?.aborted) throw error;
        await pause(wait + Math.random() / 4, init.signal ?? undefined);
      }
    }
  }

  async #once<Reply>(path: string, { timeoutSeconds = 30, ...init }: Attempt): Promise<Reply> {
    const { url, fetch: send = fetch } = this.#options;
    const signal = AbortSignal.any([AbortSignal.timeout(timeoutSeconds * 1000), ...(init.signal ? [init.signal] : [])]);
    return replyOf(await send(urlOf(url, path), { ...init, signal, redirect: "manual" }));
  }
}
