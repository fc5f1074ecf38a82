import { cookies } from "next/headers";
import { NextRequest, NextResponse } from "next/server";
import NextAuth, { type AuthOptions, getServerSession, type Session } from "next-auth";
import { decode, encode, type JWT } from "next-auth/jwt";
import Credentials from "next-auth/providers/credentials";
import { type Realm, realms } from "@/src/sessions/realms.ts";
import { cookieName, cookieOptions } from "./cookies.ts";
import type { Query } from "./query.ts";
import { context, service, site } from "./service.ts";

/** Each realm has its own cookies and its own secret, so that a session in one opens nothing in the other. */
const doors = {
  account: { home: "/account", cookiePrefix: "next-auth", secretSuffix: "" },
  staff: { home: "/console", cookiePrefix: "console", secretSuffix: " staff" },
};

type Attempt = { sessionId?: string };

/** Each checks a proof, and opens a stored session if it holds. */
type ProviderMap = Record<string, (fields: Query) => Promise<Attempt>>;

export type Auth<Providers extends ProviderMap> = {
  sessionId(): Promise<string | undefined>;
  /** For a POST handler that has checked the Origin. Sets the session's cookie if the provider opened one. */
  signIn<Name extends keyof Providers & string>(
    name: Name,
    fields: Query,
  ): Promise<Awaited<ReturnType<Providers[Name]>>>;
  /** For a POST handler that has checked the Origin. */
  signOut(): Promise<void>;
  /** One of next-auth's own GET routes. */
  get(action: string): Promise<Response>;
};

/** What the callbacks learn during one call. next-auth would turn a thrown error, a lost database say, into a sign-out. */
type Call = { attempt?: Attempt; sessionId?: string; error?: unknown };

async function decodeWithAny(secrets: string[], token: string | undefined): Promise<JWT | null> {
  for (const secret of token ? secrets : []) {
    const decoded = await decode({ token, secret }).catch(() => null);
    if (decoded) return decoded;
  }
  return null;
}

function optionsOf(realm: Realm, providers: ProviderMap, call: Call): AuthOptions {
  const { keyring, log, transactionId } = context();
  const { home, cookiePrefix, secretSuffix } = doors[realm];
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
    session: { strategy: "jwt", maxAge: realms[realm].seconds },
    jwt: {
      encode: (wanted) => encode({ ...wanted, secret: secrets[0] ?? "" }),
      decode: ({ token }) => decodeWithAny(secrets, token),
    },
    cookies: {
      sessionToken: cookie("session-token"),
      csrfToken: cookie("csrf-token"),
      callbackUrl: cookie("return-url"),
    },
    pages: { signIn: home, signOut: home, error: home },
    providers: Object.entries(providers).map(([id, check]) =>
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
      redirect: () => site().origin + home,
      // Scripts can read what this returns, so it does not hold the session's id.
      async session({ session, token: { sub: id } }) {
        // A cookie cannot be revoked, so the stored session is looked up on every request.
        if (id && (await service[realm].isSignedIn(context(), id).catch(noted))) call.sessionId = id;
        return (call.sessionId ? { expires: session.expires } : {}) as Session;
      },
    },
    events: {
      signOut: async ({ token }) =>
        void (token?.sub && (await service[realm].signOut(context(), token.sub).catch(noted))),
    },
    // Its own logger prints the details of a request, which may hold a code.
    logger: {
      error: (code) => log.warn({ "transaction-id": transactionId }, `next-auth: ${code}`),
      warn: () => {},
      debug: () => {},
    },
  };
}

/** We always return to one page, so only the tokens are kept. */
async function keepCookies({ headers }: Response): Promise<void> {
  const jar = await cookies();
  for (const cookie of new NextResponse(null, { headers }).cookies.getAll())
    if (cookie.name.includes("-token")) jar.set(cookie.value ? cookie : { ...cookie, value: "", maxAge: 0 });
}

export function createAuth<Providers extends ProviderMap>(realm: Realm, providers: Providers): Auth<Providers> {
  async function run<T>(work: (options: AuthOptions) => Promise<T>): Promise<Call & { result: T }> {
    const call: Call = {};
    const result = await work(optionsOf(realm, providers, call));
    if (call.error) throw call.error;
    return { ...call, result };
  }

  function send(action: string[], init?: { method: "POST"; body: URLSearchParams }) {
    const params = Promise.resolve({ nextauth: action });
    return run<Response>((options) => NextAuth(new NextRequest(site().origin, init), { params }, options));
  }

  /** A page cannot fetch a CSRF token without a script, so it is fetched here. The Origin check has done its job. */
  async function post(action: string[], fields: Query): Promise<Call> {
    const csrf = (await send(["csrf"])).result;
    await keepCookies(csrf);
    const { csrfToken } = await csrf.json();
    const body = new URLSearchParams({ ...fields, csrfToken });
    const call = await send(action, { method: "POST", body });
    await keepCookies(call.result);
    return call;
  }

  return {
    sessionId: async () => (await run((options) => getServerSession(options))).sessionId,
    async signIn<Name extends keyof Providers & string>(
      name: Name,
      fields: Query,
    ): Promise<Awaited<ReturnType<Providers[Name]>>> {
      const { attempt } = await post(["callback", name], fields);
      if (!attempt) throw new Error(`next-auth did not run the ${name} provider`);
      return attempt as Awaited<ReturnType<Providers[Name]>>;
    },
    signOut: async () => void (await post(["signout"], {})),
    get: async (action) => (await send([action])).result,
  };
}
