import { headers } from "next/headers";
import type { Visit } from "../../src/server/visit.ts";
import { type Query, withQuery } from "./query.ts";

export type { Visit };
export type PageProps = { searchParams: Promise<Record<string, string | string[] | undefined>> };

export function visitOf(request: { headers: Pick<Headers, "get"> }): Visit {
  const visit = globalThis.consentIdVisits?.get(request.headers.get("x-transaction-id") ?? "");
  if (!visit) throw new Error("Start the service with `npm start` or `consent-id serve`, not with `next start`");
  return visit;
}

export async function currentVisit(): Promise<Visit> {
  return visitOf({ headers: await headers() });
}

export async function queryOf({ searchParams }: PageProps): Promise<Query> {
  return Object.fromEntries(Object.entries(await searchParams).map(([name, value]) => [name, [value].flat()[0]]));
}

export function seeOther(location: string, extra: [string, string][] = []): Response {
  return new Response(null, { status: 303, headers: [["Location", location], ["Content-Length", "0"], ...extra] });
}

/** A form from one of our own pages, or the page that refuses it. */
export async function readForm(visit: Visit, request: Request): Promise<Query | Response> {
  const body = await visit.readPost(request);
  return typeof body === "string" ? Object.fromEntries(new URLSearchParams(body)) : body;
}

/** The `answer` field is a WebAuthn response as JSON. What is not JSON is left for the verifier to refuse. */
export function answerIn({ answer }: Query): unknown {
  try {
    return JSON.parse(answer ?? "");
  } catch {
    return undefined;
  }
}

/** The language travels in the URL too, for a browser that keeps no cookies. */
export function endpoint(visit: Visit, path: string): string {
  return withQuery(path, { lang: visit.chosenLanguage });
}
