import { unstable_rethrow } from "next/navigation";
import type { NextRequest } from "next/server";
import { readLimited } from "@/src/api/body.ts";
import type { Context } from "@/src/platform/context.ts";
import type { Failure } from "@/src/server/plain-page.ts";
import { currentLanguage } from "./language.ts";
import { isFromOurPages } from "./origin.ts";
import type { Query } from "./query.ts";
import { context, requestScope, service, site } from "./service.ts";

type Call<Params> = { ctx: Context; request: NextRequest; params: Params };
type Handler<Params> = (request: NextRequest, props: { params: Promise<Params> }) => Promise<Response>;

/** A route handler's own error page. `again` is a form to offer once more. */
export function failurePage(failure: Failure, status: number, again?: Query): Response {
  return service.server.plainPage(context(), currentLanguage(), failure, status, again);
}

function unavailable(error: unknown, again: Query | undefined): Response {
  unstable_rethrow(error);
  return failurePage("unavailable", service.api.asApiError(context(), error).status, again);
}

/** A route handler outside /v1. What it throws is logged, and answered with a page: 503 if the database is away. */
export function handler<Params = unknown>(handle: (call: Call<Params>) => Promise<Response>): Handler<Params> {
  return async (request, { params }) =>
    handle({ ctx: context(), request, params: await params }).catch((error: unknown) => unavailable(error, undefined));
}

/** The same for a POST, which must come from one of our own pages and be small. */
export function formHandler<Params = unknown>(
  handle: (call: Call<Params> & { form: Query; fields: URLSearchParams }) => Promise<Response>,
): Handler<Params> {
  return handler(async (call) => {
    if (!isFromOurPages(call.request)) return failurePage("refused", 403);
    const { body, response } = requestScope();
    const bytes = await readLimited(body).catch(() => undefined);
    if (!bytes) return failurePage("refused", 413);
    const fields = new URLSearchParams(bytes.toString());
    const form = Object.fromEntries(fields);
    return handle({ ...call, form, fields }).catch((error: unknown) => {
      response.allowFormsToLeave();
      return unavailable(error, form);
    });
  });
}

/** The GET of a path that only takes forms. People reach one from their history, or by reloading after an error. */
export function onlyForms(): Response {
  const page = failurePage("formOnly", 405);
  page.headers.set("Allow", "POST");
  return page;
}

/** A path of ours is made absolute on PUBLIC_ORIGIN, whatever a proxy calls us. */
export function seeOther(location: string, extra: [string, string][] = []): Response {
  const absolute = location.startsWith("/") ? site().origin + location : location;
  return new Response(null, { status: 303, headers: [["Location", absolute], ["Content-Length", "0"], ...extra] });
}

/** The `answer` field is a WebAuthn response as JSON. What is not JSON is left for the verifier to refuse. */
export function answerIn({ answer }: Query): unknown {
  try {
    return JSON.parse(answer ?? "");
  } catch {
    return undefined;
  }
}
