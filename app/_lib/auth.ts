import { cookies } from "next/headers";
import { NextRequest, NextResponse } from "next/server";
import NextAuth, { type AuthOptions, getServerSession, type Session } from "next-auth";
import { decode, encode, type JWT } from "next-auth/jwt";
import Credentials from "next-auth/providers/credentials";
import { cookieName, cookieOptions } from "./cookies.ts";
import type { Query } from "./query.ts";
import { context, requestScope, site } from "./service.ts";

/** Each realm has its own cookies and its own secret, so that a session in one opens nothing in the other. */
const realms = {
  account: { cookiePrefix: "next-auth", secretSuffix: "" },
  staff: { cookiePrefix: "console", secretSuffix: " staff" },
};

const UNKEPT = "unkept";

type Attempt = { sessionId?: string };

type Realm<Who, Providers> = {
  realm: keyof typeof realms;
  home: string;
  seconds: number;
  /** Each checks a proof, and opens a stored session if it holds. */
  providers: Providers;
  /** A cookie cannot be revoked, so the stored session is looked up on every request. */
  find(sessionId: string): Promise<Who | undefined>;
  end(sessionId: string): Promise<unknown>;
};

type ProviderMap = Record<string, (fields: Query) => Promise<Attempt>>;

export type Auth<Who, Providers extends ProviderMap> = {
  session(): Promise<{ id: string; who: Who } | undefined>;
  /** For a POST handler that has checked the Origin. Sets the session's cookie if the provider opened one. */
  signIn<Name extends keyof Providers & string>(
    name: Name,
    fields: Query,
  ): Promise<Awaited<ReturnType<Providers[Name]>>>;
  /** For a POST handler that has checked the Origin. */
  signOut(): Promise<void>;
  /** Sets its cookie too. We need neither, but an instance of 0.1.0 that is handed the next form does. */
  csrfToken(): Promise<string>;
  /** One of next-auth's own GET routes. */
  get(action: string): Promise<Response>;
};

/** What the callbacks learn during one call. next-auth would turn a thrown error, a lost database say, into a sign-out. */
type Call<Who> = { attempt?: Attempt; session?: { id: string; who: Who }; error?: unknown };

async function decodeWithAny(secrets: string[], token: string | undefined): Promise<JWT | null> {
  for (const secret of token ? secrets : []) {
    const decoded = await decode({ token, secret }).catch(() => null);
    if (decoded) return decoded;
  }
  return null;
}

function optionsOf<Who>(realm: Realm<Who, ProviderMap>, call: Call<Who>): AuthOptions {
  const { keyring, log, transactionId } = context();
  const { cookiePrefix, secretSuffix } = realms[realm.realm];
  // The first writes and all read. next-auth derives its encryption key from the whole text.
  const secrets = keyring.keys.map((key) => key.derive("account").toString("base64url") + secretSuffix);
  const cookie = (name: string) => ({
    name: cookieName(`${cookiePrefix}.${name}`),
    options: cookieOptions(),
  });
  const noted = (error: unknown): undefined => {
    call.error = error;
    return undefined;
  };
  return {
    // Only the CSRF token uses this. Sorted, it is the same on instances that list their keys in different orders.
    secret: secrets.toSorted()[0],
    session: { strategy: "jwt", maxAge: realm.seconds },
    jwt: {
      encode: (wanted) => encode({ ...wanted, secret: secrets[0] ?? "" }),
      decode: ({ token }) => decodeWithAny(secrets, token),
    },
    cookies: {
      sessionToken: cookie("session-token"),
      csrfToken: cookie("csrf-token"),
      // We always return to one page. next-auth fails every call while this cookie is malformed, so none is kept.
      callbackUrl: { ...cookie(UNKEPT), options: { ...cookieOptions(), maxAge: 0 } },
    },
    pages: { signIn: realm.home, signOut: realm.home, error: realm.home },
    providers: Object.entries(realm.providers).map(([id, check]) =>
      Credentials({
        id,
        credentials: {},
        async authorize(fields) {
          call.attempt = await check(fields ?? {}).catch(noted);
          return call.attempt?.sessionId ? { id: call.attempt.sessionId } : null;
        },
      }),
    ),
    callbacks: {
      redirect: () => site().origin + realm.home,
      // Scripts can read what this returns, so it does not hold the session's id.
      async session({ session, token: { sub: id } }) {
        const who = id ? await realm.find(id).catch(noted) : undefined;
        call.session = id && who !== undefined ? { id, who } : undefined;
        return (call.session ? { expires: session.expires } : {}) as Session;
      },
    },
    events: { signOut: async ({ token }) => void (token?.sub && (await realm.end(token.sub).catch(noted))) },
    // Its own logger prints the details of a request, which may hold a code.
    logger: {
      error: (code) => log.warn({ "transaction-id": transactionId }, `next-auth: ${code}`),
      warn: () => {},
      debug: () => {},
    },
  };
}

function cookiesSetBy({ headers }: Response): ReturnType<NextResponse["cookies"]["getAll"]> {
  return new NextResponse(null, { headers }).cookies.getAll().filter(({ name }) => !name.endsWith(UNKEPT));
}

async function keepCookies(response: Response): Promise<void> {
  const jar = await cookies();
  for (const cookie of cookiesSetBy(response)) jar.set(cookie.value ? cookie : { ...cookie, value: "", maxAge: 0 });
}

export function createAuth<Who, Providers extends ProviderMap>(realm: Realm<Who, Providers>): Auth<Who, Providers> {
  async function run<T>(work: (options: AuthOptions) => Promise<T>): Promise<Call<Who> & { result: T }> {
    const call: Call<Who> = {};
    const result = await work(optionsOf(realm, call));
    if (call.error) throw call.error;
    return { ...call, result };
  }

  function send(action: string[], init?: { method: "POST"; body: URLSearchParams }) {
    const params = Promise.resolve({ nextauth: action });
    return run<Response>((options) => NextAuth(new NextRequest(site().origin, init), { params }, options));
  }

  /** A page cannot fetch a CSRF token without a script, so it is fetched here. The Origin check has done its job. */
  async function post(action: string[], fields: Query): Promise<Call<Who>> {
    const csrf = (await send(["csrf"])).result;
    await keepCookies(csrf);
    const { csrfToken } = await csrf.json();
    const body = new URLSearchParams({ ...fields, csrfToken, callbackUrl: site().origin + realm.home });
    const call = await send(action, { method: "POST", body });
    await keepCookies(call.result);
    return call;
  }

  return {
    session: async () => (await run((options) => getServerSession(options))).session,
    async signIn<Name extends keyof Providers & string>(
      name: Name,
      fields: Query,
    ): Promise<Awaited<ReturnType<Providers[Name]>>> {
      const { attempt } = await post(["callback", name], fields);
      if (!attempt) throw new Error(`next-auth did not run the ${name} provider`);
      return attempt as Awaited<ReturnType<Providers[Name]>>;
    },
    signOut: async () => void (await post(["signout"], {})),
    async csrfToken() {
      const { result } = await send(["csrf"]);
      for (const { name, value } of cookiesSetBy(result))
        requestScope().response.setCookie(name, value, cookieOptions());
      return (await result.json()).csrfToken;
    },
    get: async (action) => (await send([action])).result,
  };
}
