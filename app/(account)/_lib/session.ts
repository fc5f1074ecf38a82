import { createAuth } from "@/app/_lib/auth.ts";
import { browserId } from "@/app/_lib/cookies.ts";
import { answerIn } from "@/app/_lib/handlers.ts";
import { context, service } from "@/app/_lib/service.ts";
import type { SignInResult } from "@/src/account/sessions.ts";
import { HOUR } from "@/src/platform/clock.ts";

async function inThisBrowser(signIn: (browser: string) => Promise<SignInResult>): Promise<SignInResult> {
  const browser = await browserId();
  return browser ? signIn(browser) : { problem: "needs-cookies" };
}

export const customerAuth = createAuth({
  realm: "account",
  home: "/account",
  seconds: HOUR,
  providers: {
    code: ({ code = "", form }) =>
      inThisBrowser((browser) => service.account.signInByCode(context(), browser, code, form)),
    passkey: (fields) =>
      inThisBrowser((browser) => service.account.signInByPasskey(context(), browser, answerIn(fields))),
  },
  find: async (sessionId) => (await service.account.isSignedIn(context(), sessionId)) || undefined,
  end: (sessionId) => service.account.signOut(context(), sessionId),
});

export async function currentSessionId(): Promise<string | undefined> {
  return (await customerAuth.session())?.id;
}
