import type { Envelope, ErrorItem } from "./types/index.ts";

/** The service refused a request. `errors` holds each cause and its cure. */
export class ConsentIdError extends Error {
  override readonly name = "ConsentIdError";
  readonly status: number;
  readonly code: ErrorItem["error-code"] | undefined;
  readonly errors: ErrorItem[];
  /** Quote this to the operator. */
  readonly transactionId: string | undefined;
  /** In seconds. */
  readonly retryAfter: number | undefined;

  constructor(response: Response, body: { response?: Envelope; errors?: ErrorItem[] } | undefined) {
    const errors = Array.isArray(body?.errors) ? body.errors : [];
    super(
      errors.map(({ message }) => message).join(" ") ||
        `${response.url} answered ${response.status}, and not as this API does. Check the URL.`,
    );
    this.status = response.status;
    this.code = errors[0]?.["error-code"];
    this.errors = errors;
    this.transactionId = body?.response?.["transaction-id"];
    this.retryAfter = Number(response.headers.get("retry-after")) || undefined;
  }
}
