const usualStatus = {
  VAL001: 400,
  AUTH001: 401,
  AUTH002: 401,
  AUTH003: 403,
  AUTH004: 401,
  AUTH005: 401,
  NOT001: 404,
  CON001: 409,
  VAL002: 422,
  VAL003: 422,
  VAL004: 422,
  RATE001: 429,
  SRV001: 500,
} as const;

export type ErrorCode = keyof typeof usualStatus;
export const errorCodes = Object.keys(usualStatus) as [ErrorCode, ...ErrorCode[]];

export type Fault = { message: string; field?: string };

type Options = { field?: string; status?: number; retryAfter?: number; cause?: unknown };

/** An error whose message is for the caller. Its `cause` is for the log alone. */
export class ApiError extends Error {
  readonly code: ErrorCode;
  readonly status: number;
  readonly faults: Fault[];
  readonly retryAfter: number | undefined;

  constructor(code: ErrorCode, said: string | Fault[], options: Options = {}) {
    const faults = typeof said === "string" ? [{ message: said, field: options.field }] : said;
    super(faults[0]?.message, { cause: options.cause });
    this.code = code;
    this.status = options.status ?? usualStatus[code];
    this.faults = faults;
    this.retryAfter = options.retryAfter;
  }
}

/** Something that the operator must put right. The command prints it without a stack trace. */
export class SetupError extends Error {}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(messageOf).join("; ");
  return error instanceof Error ? error.message : String(error);
}
