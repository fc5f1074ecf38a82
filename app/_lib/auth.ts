import { cookies } from "next/headers";
import { NextRequest } from "next/server";
import NextAuth, { type AuthOptions, type Session, type User } from "next-auth";
import { decode, encode, type JWT } from "next-auth/jwt";
import Credentials from "next-auth/providers/credentials";
import { browserId, cookieName, cookieOptions } from "@/app/_lib/cookies.ts";
import { answerIn } from "@/app/_lib/handlers.ts";
import { context, service, site } from "@/app/_lib/service.ts";
import type { SignInResult } from "../../src/account/sign-in.ts";
import type { Problem } from "../../src/text/index.ts";
import { withQuery } from "./query.ts";

/** The stored session, which is checked on every request, has the same life. */
const SESSION_SECONDS = 3600;
const SESSION_COOKIE = "next-auth.session-token";
const CSRF_COOKIE = "next-auth.csrf-token";

/** A refusal travels as a user with a problem, so that the `signIn` callback can send the browser to the right step. */
type Attempt = User & { problem?: Problem };

async function attempt(signIn: (browser: string) => Promise<SignInResult>): Promise<Attempt> {
  const browser = await browserId();
  if (!browser) return { id: "", problem: "needs-cookies" };
  try {
    const { sessionId = "", problem } = await signIn(browser);
    return { id: sessionId, problem };
  } catch (error) {
    service.api.asApiError(context(), error);
    return { id: "", problem: "offline" };
  }
}

/** For next-auth's cookies. The first writes and all read. */
function accountSecrets(): string[] {
  return context().keyring.keys.map((key) => key.derive("account").toString("base64url"));
}

async function decodeWithAnyKey(token: string | undefined): Promise<JWT | null> {
  for (const secret of token ? accountSecrets() : []) {
    const decoded = await decode({ token, secret }).catch(() => null);
    if (decoded) return decoded;
  }
  return null;
}

function optionsFor(): AuthOptions {
  const secrets = accountSecrets();
  const ctx = context();
  return {
    // Only the CSRF token uses this. Sorted, it is the same on instances that list their keys in different orders.
    secret: secrets.toSorted()[0],
    session: { strategy: "jwt", maxAge: SESSION_SECONDS },
    jwt: {
      encode: (wanted) => encode({ ...wanted, secret: secrets[0] ?? "" }),
      decode: ({ token }) => decodeWithAnyKey(token),
    },
    cookies: { sessionToken: { name: cookieName(SESSION_COOKIE), options: cookieOptions() } },
    pages: { signIn: "/account", signOut: "/account", error: "/account" },
    providers: [
      Credentials({
        id: "code",
        credentials: { code: {} },
        authorize: (form) => attempt((browser) => service.account.signInByCode(ctx, browser, form?.code ?? "")),
      }),
      Credentials({
        id: "passkey",
        credentials: { answer: {} },
        authorize: (form) => attempt((browser) => service.account.signInByPasskey(ctx, browser, answerIn(form ?? {}))),
      }),
    ],
    callbacks: {
      signIn({ user, account }) {
        const { id, problem } = user as Attempt;
        return id
          ? true
          : site().origin + withQuery("/account", { step: account?.provider === "code" ? "code" : undefined, problem });
      },
      redirect: () => `${site().origin}/account`,
      async session({ session, token }) {
        const found = await service.account.isSignedIn(ctx, token.sub);
        return (found ? { expires: session.expires } : {}) as Session;
      },
    },
    events: { signOut: async ({ token }) => void (await service.account.signOut(ctx, token?.sub)) },
    // Its own logger prints the details of a request, which may hold a code.
    logger: {
      error: (code) => ctx.log.warn({ "transaction-id": ctx.transactionId }, `next-auth: ${code}`),
      warn: () => {},
      debug: () => {},
    },
  };
}

export function runNextAuth(request: NextRequest, action: string[]): Promise<Response> {
  return NextAuth(request, { params: Promise.resolve({ nextauth: action }) }, optionsFor());
}

export async function sessionIdOf(): Promise<string | undefined> {
  return (await decodeWithAnyKey((await cookies()).get(cookieName(SESSION_COOKIE))?.value))?.sub;
}

export async function forgetSession(): Promise<void> {
  (await cookies()).set(cookieName(SESSION_COOKIE), "", {
    maxAge: 0,
    path: "/",
    httpOnly: true,
    secure: cookieOptions().secure,
  });
}

/** A page cannot set cookies, so the press before the code step fetches next-auth's CSRF cookie for it. */
export async function csrfCookieHeaders(): Promise<[string, string][]> {
  const response = await runNextAuth(new NextRequest(`${site().origin}/api/auth/csrf`), ["csrf"]);
  return response.headers.getSetCookie().map((value) => ["Set-Cookie", value]);
}

export async function csrfToken(): Promise<string> {
  return (await cookies()).get(cookieName(CSRF_COOKIE))?.value.split("|")[0] ?? "";
}
