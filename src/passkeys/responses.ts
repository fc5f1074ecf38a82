import type { AuthenticationResponseJSON, RegistrationResponseJSON } from "@simplewebauthn/server";
import { decodeClientDataJSON } from "@simplewebauthn/server/helpers";
import { z } from "zod";

const encoded = z.string().regex(/^[\w-]+$/);
const credential = { id: encoded.max(4096), rawId: encoded, type: z.literal("public-key") };
const withoutExtensions = <T>(response: T) => ({ ...response, clientExtensionResults: {} });

const registration = z.object({
  ...credential,
  response: z.object({
    clientDataJSON: encoded,
    attestationObject: encoded,
    // Hints only. Values that we have never seen are kept, since the browser may know them (WebAuthn §5.2.1).
    transports: z
      .array(z.unknown())
      .catch([])
      .transform((values) =>
        values.filter((value) => typeof value === "string" && /^[\w-]{1,32}$/.test(value)).slice(0, 16),
      ),
  }),
});

const assertion = z.object({
  ...credential,
  response: z.object({
    clientDataJSON: encoded,
    authenticatorData: encoded,
    signature: encoded,
    userHandle: z
      .string()
      .nullish()
      .transform((handle) => handle || undefined),
  }),
});

/** Our pages are never framed, so a ceremony that ran inside another site's page is not ours. Throws if malformed. */
function requireTopLevel<T extends { response: { clientDataJSON: string } }>(answer: T): T {
  const clientData = decodeClientDataJSON(answer.response.clientDataJSON);
  if (clientData.crossOrigin || "topOrigin" in clientData) throw new Error("The ceremony ran in a cross-origin frame");
  return answer;
}

export function parseRegistration(answer: unknown): RegistrationResponseJSON {
  return withoutExtensions(requireTopLevel(registration.parse(answer))) as RegistrationResponseJSON;
}

export function parseAssertion(answer: unknown): AuthenticationResponseJSON {
  return withoutExtensions(requireTopLevel(assertion.parse(answer)));
}
