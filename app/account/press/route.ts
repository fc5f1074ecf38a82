import type { Typed } from "../../../src/account/sign-in.ts";
import type { Result } from "../../../src/server/visit.ts";
import type { Problem } from "../../../src/text/index.ts";
import { csrfCookieHeaders, forgetSession, sessionIdOf } from "../../_lib/auth.ts";
import { type Query, withQuery } from "../../_lib/query.ts";
import { readForm, seeOther, type Visit, visitOf } from "../../_lib/visit.ts";
import type { Done } from "../_parts/done.ts";

function goTo(visit: Visit, path: string, query: Query, headers?: [string, string][]): Response {
  return seeOther(visit.site.origin + withQuery(path, query), headers);
}

function report(visit: Visit, result: Result<{ problem?: Problem }>, done: Done): Response {
  if (!result.ok) return visit.plainPage("unavailable", result.status);
  const { problem } = result.value;
  return goTo(visit, "/account", problem ? { problem } : { done });
}

async function sendCode(visit: Visit, typed: Typed | undefined): Promise<Response> {
  if (!visit.browser) return goTo(visit, "/account", { problem: "needs-cookies", lang: visit.chosenLanguage });
  const result = await visit.call("sendSignInCode", visit.browser, typed, visit.language());
  if (!result.ok) return visit.plainPage("unavailable", result.status);
  const { problem } = result.value;
  if (problem && typed) return goTo(visit, "/account", { problem }, [visit.keepTyped(typed.email)]);
  return goTo(visit, "/account", { step: "code", problem }, await csrfCookieHeaders(visit));
}

async function rename(visit: Visit, { passkey = "", name = "" }: Query): Promise<Response> {
  const result = await visit.call("rename", await sessionIdOf(visit), passkey, name);
  if (!result.ok || result.value.problem !== "name-format") return report(visit, result, "renamed");
  return goTo(visit, "/account/rename", { passkey, problem: "name-format" }, [visit.keepTyped(name)]);
}

async function signOut(visit: Visit): Promise<Response> {
  const result = await visit.call("signOut", await sessionIdOf(visit));
  await forgetSession(visit);
  return report(visit, result.ok ? { ok: true, value: {} } : result, "signed-out");
}

/** The account's buttons, but for "Continue", which posts to next-auth. */
export async function POST(request: Request): Promise<Response> {
  const visit = visitOf(request);
  const form = await readForm(visit, request);
  if (form instanceof Response) return form;
  switch (form.press) {
    case "send-code":
      return sendCode(visit, { email: form.email ?? "", form: form.form?.slice(0, 40) });
    case "resend-code":
      return sendCode(visit, undefined);
    case "withdraw":
      return report(visit, await visit.call("withdraw", await sessionIdOf(visit), form.ak ?? ""), "withdrawn");
    case "remove":
      return report(visit, await visit.call("remove", await sessionIdOf(visit), form.passkey ?? ""), "removed");
    case "rename":
      return rename(visit, form);
    case "sign-out":
      return signOut(visit);
    default:
      return visit.plainPage("refused", 400);
  }
}
