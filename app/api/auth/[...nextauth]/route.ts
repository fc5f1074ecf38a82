import { NextRequest } from "next/server";
import { failurePage, formHandler, handler } from "@/app/_lib/handlers.ts";
import { site } from "@/app/_lib/service.ts";
import { runNextAuth } from "../../../_lib/auth.ts";

type Params = { nextauth: string[] };

const readable = new Set(["csrf", "providers", "session", "signin", "signout", "error"]);
const postable = new Set(["callback/code", "callback/passkey", "signout"]);

export const GET = handler<Params>(async ({ params: { nextauth } }) => {
  if (!readable.has(nextauth.join("/"))) return failurePage("notFound", 404);
  // None of these needs its query, and next-auth copies parts of it into a redirect.
  return runNextAuth(new NextRequest(site().origin), nextauth);
});

/** next-auth would read a body of any size, from any origin. */
export const POST = formHandler<Params>(async ({ params: { nextauth }, fields }) => {
  if (!postable.has(nextauth.join("/"))) return failurePage("notFound", 404);
  const headers = { "Content-Type": "application/x-www-form-urlencoded" };
  return runNextAuth(new NextRequest(site().origin, { method: "POST", headers, body: String(fields) }), nextauth);
});
