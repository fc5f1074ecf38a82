// The browser's half of a passkey ceremony: fetch the options, ask the device, send its answer.
import {
  base64URLStringToBuffer,
  bufferToBase64URLString,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  platformAuthenticatorIsAvailable,
  startAuthentication,
} from "@simplewebauthn/browser";
import type { Problem } from "@/src/text/index.ts";

export type Ceremony = "create" | "get";

/** `message` is plain words in place of a problem's. `notStored` says that a passkey just made was not kept. */
export type CeremonyReply = {
  options?: object;
  location?: string;
  problem?: Problem;
  message?: string;
  notStored?: boolean;
};

type Options = PublicKeyCredentialCreationOptionsJSON & PublicKeyCredentialRequestOptionsJSON;
type Answer = { id: string };

async function post(endpoint: string, fields: Record<string, string>): Promise<CeremonyReply> {
  try {
    const response = await fetch(endpoint, { method: "POST", body: new URLSearchParams(fields) });
    return response.ok ? await response.json() : { problem: "service-busy" };
  } catch {
    return { problem: "offline" };
  }
}

function transportsOf(response: AuthenticatorAttestationResponse): string[] {
  try {
    return response.getTransports();
  } catch {
    return [];
  }
}

/** The library's `startRegistration` fails, after the passkey is made, if a password manager's `getTransports` throws. */
async function create({ challenge, user, excludeCredentials, ...rest }: Options): Promise<Answer> {
  const withBytes = <T extends { id: string }>(item: T) => ({ ...item, id: base64URLStringToBuffer(item.id) });
  const publicKey = {
    ...rest,
    challenge: base64URLStringToBuffer(challenge),
    user: withBytes(user),
    excludeCredentials: excludeCredentials?.map(withBytes),
  } as PublicKeyCredentialCreationOptions;
  const credential = (await navigator.credentials.create({ publicKey })) as PublicKeyCredential;
  const made = credential.response as AuthenticatorAttestationResponse;
  const response = {
    attestationObject: bufferToBase64URLString(made.attestationObject),
    clientDataJSON: bufferToBase64URLString(made.clientDataJSON),
    transports: transportsOf(made),
  };
  const answer = { id: credential.id, rawId: credential.id, type: credential.type, response };
  return answer;
}

export function hasScreenLock(): Promise<boolean> {
  return platformAuthenticatorIsAvailable().catch(() => true);
}

/** Browsers give one error for a dismissed prompt, a missing passkey and a missing lock, so that no site can probe. */
async function problemOf(ceremony: Ceremony, { name }: Error): Promise<Problem> {
  if (name === "InvalidStateError" && ceremony === "create") return "passkey-exists";
  if (name === "ConstraintError") return "no-screen-lock";
  if (name !== "NotAllowedError" && name !== "AbortError") return "passkey-failed";
  if (!(await hasScreenLock())) return "no-screen-lock";
  return ceremony === "create" ? "passkey-dismissed" : "passkey-not-used";
}

/** Asks the password manager to drop a passkey that we do not hold. Older browsers cannot be asked. */
async function signalUnknown({ rp, rpId }: Options, { id }: Answer): Promise<void> {
  try {
    await PublicKeyCredential.signalUnknownCredential({ rpId: rpId ?? rp.id ?? location.hostname, credentialId: id });
  } catch {}
}

/** A page has one ceremony at a time, and autofill that starts late must not cancel the one that someone asked for. */
let isButtonInUse = false;

/** Gives where to go next, or what went wrong. Nobody asked for `autofill`, so it is silent until a passkey is chosen. */
export async function runCeremony(
  ceremony: Ceremony,
  endpoint: string,
  fields: Record<string, string>,
  autofill = false,
): Promise<CeremonyReply> {
  isButtonInUse ||= !autofill;
  const begun = await post(endpoint, { ...fields, ceremony });
  if (autofill && (isButtonInUse || !begun.options)) return {};
  if (!begun.options) return begun;
  const options = begun.options as Options;
  let answer: Answer;
  try {
    answer = await (ceremony === "create"
      ? create(options)
      : startAuthentication({ optionsJSON: options, useBrowserAutofill: autofill }));
  } catch (error) {
    return autofill ? {} : { problem: await problemOf(ceremony, error as Error) };
  }
  const reply = await post(endpoint, { ...fields, ceremony, answer: JSON.stringify(answer) });
  if (reply.notStored || reply.problem === "passkey-unknown" || reply.problem === "passkey-not-saved")
    await signalUnknown(options, answer);
  return reply;
}

/** Assigning the page's own address only scrolls it when the skip link has left a fragment there. */
export function goTo(location: string): void {
  if (location === window.location.href.split("#")[0]) window.location.reload();
  else window.location.assign(location);
}
