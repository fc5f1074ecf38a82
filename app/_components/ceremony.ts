import {
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  startAuthentication,
  startRegistration,
} from "@simplewebauthn/browser";
import type { Problem } from "../../src/text/index.ts";

export type CeremonyReply = { options?: object; problem?: Problem; location?: string };

/** `sign-in` is a `get` whose answer goes to next-auth. */
export type Ceremony = "create" | "get" | "sign-in";

async function post(endpoint: string, fields: Record<string, string>): Promise<CeremonyReply> {
  const response = await fetch(endpoint, { method: "POST", body: new URLSearchParams(fields) });
  if (!response.ok) throw new Error(`The service answered ${response.status}`);
  return response.json();
}

async function askDevice(ceremony: Ceremony, options: object): Promise<{ answer?: string; problem?: Problem }> {
  try {
    const answer =
      ceremony === "create"
        ? await startRegistration({ optionsJSON: options as PublicKeyCredentialCreationOptionsJSON })
        : await startAuthentication({ optionsJSON: options as PublicKeyCredentialRequestOptionsJSON });
    return { answer: JSON.stringify(answer) };
  } catch (error) {
    const { name } = error as Error;
    if (name === "InvalidStateError" && ceremony === "create") return { problem: "passkey-exists" };
    return { problem: name === "NotAllowedError" || name === "AbortError" ? "passkey-dismissed" : "passkey-failed" };
  }
}

async function signInWith(answer: string): Promise<CeremonyReply> {
  const { signIn } = await import("next-auth/react");
  const result = await signIn("passkey", { answer, redirect: false });
  return result?.url ? { location: result.url } : { problem: "sign-in-failed" };
}

/** Runs in the browser. Gives where to go next, or what went wrong. */
export async function runCeremony(
  ceremony: Ceremony,
  endpoint: string,
  fields: Record<string, string>,
): Promise<CeremonyReply> {
  try {
    const number = document.querySelector<HTMLInputElement>("#number")?.value ?? "";
    const begun = await post(endpoint, { ...fields, ceremony, number });
    if (!begun.options) return begun;
    const { answer, problem } = await askDevice(ceremony, begun.options);
    if (!answer) return { problem };
    return await (ceremony === "sign-in" ? signInWith(answer) : post(endpoint, { ...fields, ceremony, answer }));
  } catch {
    return { problem: "offline" };
  }
}
