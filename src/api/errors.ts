import type { ApiError } from "../platform/errors.ts";

export function errorItems({ code, faults }: Pick<ApiError, "code" | "faults">) {
  return faults.map((fault) => ({ "error-code": code, ...fault }));
}

/** Not `instanceof`: the route files are bundled with a copy of the class. */
export function isApiError(error: unknown): error is ApiError {
  return error instanceof Error && "faults" in error && "status" in error && "code" in error;
}
