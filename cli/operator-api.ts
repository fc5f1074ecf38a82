import { ConsentIdError } from "../client/error.ts";
import { messageOf, SetupError } from "../src/platform/errors.ts";

export type OperatorApi = <Reply>(method: string, path: string, body?: object) => Promise<Reply>;

/** Calls the routes under /v1/admin/data-users. */
export function operatorApi(url: string, adminToken: string): OperatorApi {
  return async <Reply>(method: string, path: string, body?: object) => {
    const response = await fetch(`${url.replace(/\/+$/, "")}/v1/admin/data-users${path}`, {
      method,
      headers: { Authorization: `Bearer ${adminToken}`, "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(30_000),
    }).catch((error: Error) => {
      throw new SetupError(
        `Cannot reach ${url} (${messageOf(error.cause ?? error)}). Check CONSENT_ID_URL, and that the service is running.`,
      );
    });
    const reply = await response.json().catch(() => undefined);
    if (!response.ok || !reply) throw new SetupError(new ConsentIdError(response, reply).message);
    const { response: _, ...fields } = reply;
    return fields as Reply;
  };
}
