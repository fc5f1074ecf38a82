import { failurePage, formHandler, handler, seeOther } from "@/app/_lib/handlers.ts";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { site } from "@/app/_lib/service.ts";
import { customerAuth } from "@/app/(account)/_lib/session.ts";

type Params = { nextauth: string[] };

const readable = new Set(["csrf", "providers", "session", "signin", "signout", "error"]);

export const GET = handler<Params>(async ({ params: { nextauth } }) => {
  const action = nextauth.join("/");
  return readable.has(action) ? customerAuth.get(action) : failurePage("notFound", 404);
});

/** The query of the account's page to go on to. */
async function act(action: string, form: Query): Promise<Query | undefined> {
  switch (action) {
    case "callback/code": {
      const { problem } = await customerAuth.signIn("code", form);
      return problem ? { step: "code", problem } : {};
    }
    case "callback/passkey":
      return { problem: (await customerAuth.signIn("passkey", form)).problem };
    case "signout":
      await customerAuth.signOut();
      return { done: "signed-out" };
    default:
      return undefined;
  }
}

export const POST = formHandler<Params>(async ({ params: { nextauth }, form }) => {
  const query = await act(nextauth.join("/"), form);
  if (!query) return failurePage("notFound", 404);
  const path = withQuery("/account", query);
  // next-auth's own script asks for JSON.
  return form.json === "true" ? Response.json({ url: site().origin + path }) : seeOther(path);
});
