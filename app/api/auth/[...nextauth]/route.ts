import { NextRequest } from "next/server";
import { runNextAuth } from "../../../_lib/auth.ts";
import { visitOf } from "../../../_lib/visit.ts";

type RouteProps = { params: Promise<{ nextauth: string[] }> };

const readable = new Set(["csrf", "providers", "session", "signin", "signout", "error"]);
const postable = new Set(["callback/code", "callback/passkey", "signout"]);

export async function GET(request: NextRequest, { params }: RouteProps): Promise<Response> {
  const [visit, { nextauth }] = [visitOf(request), await params];
  if (!readable.has(nextauth.join("/"))) return visit.plainPage("notFound", 404);
  // None of these needs its query, and next-auth copies parts of it into a redirect.
  return runNextAuth(visit, new NextRequest(visit.site.origin), nextauth);
}

export async function POST(request: NextRequest, { params }: RouteProps): Promise<Response> {
  const [visit, { nextauth }] = [visitOf(request), await params];
  if (!postable.has(nextauth.join("/"))) return visit.plainPage("notFound", 404);
  // next-auth would read a body of any size, from any origin.
  const body = await visit.readPost(request);
  if (typeof body !== "string") return body;
  const headers = { "Content-Type": "application/x-www-form-urlencoded" };
  return runNextAuth(visit, new NextRequest(visit.site.origin, { method: "POST", headers, body }), nextauth);
}
