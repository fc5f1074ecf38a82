import { createAuth } from "@/app/_lib/auth.ts";
import { browserId } from "@/app/_lib/cookies.ts";
import { answerIn } from "@/app/_lib/handlers.ts";
import { context, service } from "@/app/_lib/service.ts";
import type { SignInResult } from "@/src/account/sessions.ts";

async function inThisBrowser(signIn: (browser: string) => Promise<SignInResult>): Promise<SignInResult> {
  const browser = browserId();
  return browser ? signIn(browser) : { problem: "needs-cookies" };
}

export const customerAuth = createAuth("account", {
  code: ({ code = "", form }) =>
    inThisBrowser((browser) => service.account.signInByCode(context(), browser, code, form)),
  link: ({ token = "" }) => inThisBrowser((browser) => service.account.signInByLink(context(), browser, token)),
  passkey: (fields) =>
    inThisBrowser((browser) => service.account.signInByPasskey(context(), browser, answerIn(fields))),
});

export const currentSessionId = customerAuth.sessionId;
