import { cookies } from "next/headers";
import { NextRequest } from "next/server";
import NextAuth, { type AuthOptions, type Session, type User } from "next-auth";
import { decode, encode, type JWT } from "next-auth/jwt";
import Credentials from "next-auth/providers/credentials";
import type { SignInResult } from "../../src/account/sign-in.ts";
import type { Result } from "../../src/server/visit.ts";
import type { Problem } from "../../src/text/index.ts";
import { withQuery } from "./query.ts";
import { answerIn, type Visit } from "./visit.ts";

/** The stored session, which is checked on every request, has the same life. */
const SESSION_SECONDS = 3600;
const SESSION_COOKIE = "next-auth.session-token";
const CSRF_COOKIE = "next-auth.csrf-token";

/** A refusal travels as a user with a problem, so that the `signIn` callback can send the browser to the right step. */
type Attempt = User & { problem?: Problem };

function attemptOf(result: Result<SignInResult> | undefined): Attempt {
  if (!result) return { id: "", problem: "needs-cookies" };
  return result.ok
    ? { id: result.value.sessionId ?? "", problem: result.value.problem }
    : { id: "", problem: "offline" };
}

async function decodeWithAnyKey(visit: Visit, token: string | undefined): Promise<JWT | null> {
  for (const secret of token ? visit.accountSecrets() : []) {
    const decoded = await decode({ token, secret }).catch(() => null);
    if (decoded) return decoded;
  }
  return null;
}

function optionsFor(visit: Visit): AuthOptions {
  const secrets = visit.accountSecrets();
  const { browser } = visit;
  const cookie = { httpOnly: true, sameSite: "lax", path: "/", secure: visit.isSecure } as const;
  return {
    // Only the CSRF token uses this. Sorted, it is the same on instances that list their keys in different orders.
    secret: secrets.toSorted()[0],
    session: { strategy: "jwt", maxAge: SESSION_SECONDS },
    jwt: {
      encode: (wanted) => encode({ ...wanted, secret: secrets[0] ?? "" }),
      decode: ({ token }) => decodeWithAnyKey(visit, token),
    },
    cookies: { sessionToken: { name: visit.cookieName(SESSION_COOKIE), options: cookie } },
    pages: { signIn: "/account", signOut: "/account", error: "/account" },
    providers: [
      Credentials({
        id: "code",
        credentials: { code: {} },
        authorize: async (form) =>
          attemptOf(browser ? await visit.call("signInByCode", browser, form?.code ?? "") : undefined),
      }),
      Credentials({
        id: "passkey",
        credentials: { answer: {} },
        authorize: async (form) =>
          attemptOf(browser ? await visit.call("signInByPasskey", browser, answerIn(form ?? {})) : undefined),
      }),
    ],
    callbacks: {
      signIn({ user, account }) {
        const { id, problem } = user as Attempt;
        return id
          ? true
          : visit.site.origin +
              withQuery("/account", { step: account?.provider === "code" ? "code" : undefined, problem });
      },
      redirect: () => `${visit.site.origin}/account`,
      async session({ session, token }) {
        const found = await visit.call("isSignedIn", token.sub);
        return (found.ok && found.value ? { expires: session.expires } : {}) as Session;
      },
    },
    events: { signOut: async ({ token }) => void (await visit.call("signOut", token?.sub)) },
    // Its own logger prints the details of a request, which may hold a code.
    logger: { error: (code) => visit.warn(`next-auth: ${code}`), warn: () => {}, debug: () => {} },
  };
}

export function runNextAuth(visit: Visit, request: NextRequest, action: string[]): Promise<Response> {
  return NextAuth(request, { params: Promise.resolve({ nextauth: action }) }, optionsFor(visit));
}

export async function sessionIdOf(visit: Visit): Promise<string | undefined> {
  return (await decodeWithAnyKey(visit, (await cookies()).get(visit.cookieName(SESSION_COOKIE))?.value))?.sub;
}

export async function forgetSession(visit: Visit): Promise<void> {
  (await cookies()).set(visit.cookieName(SESSION_COOKIE), "", {
    maxAge: 0,
    path: "/",
    httpOnly: true,
    secure: visit.isSecure,
  });
}

/** A page cannot set cookies, so the press before the code step fetches next-auth's CSRF cookie for it. */
export async function csrfCookieHeaders(visit: Visit): Promise<[string, string][]> {
  const response = await runNextAuth(visit, new NextRequest(`${visit.site.origin}/api/auth/csrf`), ["csrf"]);
  return response.headers.getSetCookie().map((value) => ["Set-Cookie", value]);
}

export async function csrfToken(visit: Visit): Promise<string> {
  return (await cookies()).get(visit.cookieName(CSRF_COOKIE))?.value.split("|")[0] ?? "";
}
