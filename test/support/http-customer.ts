import type { Send } from "./api.ts";
import type { SoftPasskey } from "./authenticator.ts";

/** A browser without a browser: it keeps cookies and posts our forms. `send` chooses the instance for each step. */
export function httpCustomer(origin: string, send: Send) {
  const jar = new Map<string, string>();
  async function request(path: string, form?: Record<string, string>) {
    const headers = { Cookie: [...jar].map((pair) => pair.join("=")).join("; "), ...(form && { Origin: origin }) };
    const response = await send(path, {
      method: form ? "POST" : "GET",
      body: form && new URLSearchParams(form),
      headers,
      redirect: "manual",
    });
    for (const cookie of response.headers.getSetCookie())
      jar.set(...(cookie.split(";")[0].split(/=(.*)/, 2) as [string, string]));
    return { status: response.status, location: response.headers.get("location") ?? "", text: await response.text() };
  }
  const ceremony = async (path: string, form: Record<string, string>) => JSON.parse((await request(path, form)).text);

  async function open(url: string) {
    const { pathname, search, searchParams } = new URL(url);
    const fields = {
      page: pathname === "/confirm" ? "magic-link" : pathname.slice(1).replace("/", "-"),
      ...Object.fromEntries(searchParams),
    };
    return {
      ...(await request(pathname + search)),
      press: (press: string, more = {}) => request("/press", { ...fields, press, ...more }),
      async passkey(kind: "create" | "get", passkey: SoftPasskey) {
        const { options } = await ceremony("/ceremony", { ...fields, ceremony: kind });
        return ceremony("/ceremony", { ...fields, ceremony: kind, answer: JSON.stringify(passkey[kind](options)) });
      },
    };
  }

  async function signIn(email: string, readCode: () => Promise<string>) {
    await request("/account");
    await request("/account/press", { press: "send-code", email });
    await request("/account?step=code");
    await request("/api/auth/callback/code", { code: await readCode() });
    return request("/account");
  }

  async function signInWithPasskey(passkey: SoftPasskey) {
    await request("/account");
    const { options } = await ceremony("/account/ceremony", { ceremony: "sign-in" });
    const { csrfToken } = JSON.parse((await request("/api/auth/csrf")).text);
    await request("/api/auth/callback/passkey", { csrfToken, answer: JSON.stringify(passkey.get(options)) });
    return request("/account");
  }

  return { request, ceremony, open, signIn, signInWithPasskey, jar };
}
