import { browserId, keepTyped } from "@/app/_lib/cookies.ts";
import { failurePage, formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import { chosenLanguage, currentLanguage } from "@/app/_lib/language.ts";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import { currentSessionId, customerAuth } from "@/app/(account)/_lib/session.ts";
import type { Typed } from "@/src/account/sign-in.ts";
import type { Context } from "@/src/platform/context.ts";
import type { Problem } from "@/src/text/index.ts";
import type { Done } from "../_parts/done.ts";

function goTo(path: string, query: Query, headers?: [string, string][]): Response {
  return seeOther(withQuery(path, query), headers);
}

function report({ problem }: { problem?: Problem }, done: Done): Response {
  return goTo("/account", problem ? { problem } : { done });
}

async function sendCode(ctx: Context, typed: Typed | undefined): Promise<Response> {
  const browser = await browserId();
  if (!browser) return goTo("/account", { problem: "needs-cookies", lang: await chosenLanguage() });
  const { problem } = await service.account.sendSignInCode(ctx, browser, typed, await currentLanguage());
  if (!problem || !typed) return goTo("/account", { step: "code", problem });
  keepTyped(typed.email);
  return goTo("/account", { problem });
}

async function rename(ctx: Context, { passkey = "", name = "" }: Query): Promise<Response> {
  const result = await service.account.rename(ctx, await currentSessionId(), passkey, name);
  if (result.problem !== "name-format") return report(result, "renamed");
  keepTyped(name);
  return goTo("/account/rename", { passkey, problem: "name-format" });
}

async function signOut(): Promise<Response> {
  await customerAuth.signOut();
  return report({}, "signed-out");
}

/** The account's buttons, but for "Continue", which posts to next-auth. */
export const POST = formHandler(async ({ ctx, form }) => {
  switch (form.press) {
    case "send-code":
      return sendCode(ctx, { email: form.email ?? "", form: form.form?.slice(0, 40) });
    case "resend-code":
      return sendCode(ctx, undefined);
    case "withdraw":
      return report(await service.account.withdraw(ctx, await currentSessionId(), form.ak ?? ""), "withdrawn");
    case "remove":
      return report(await service.account.remove(ctx, await currentSessionId(), form.passkey ?? ""), "removed");
    case "rename":
      return rename(ctx, form);
    case "sign-out":
      return signOut();
    default:
      return failurePage("refused", 400);
  }
});

export const GET = onlyForms;
