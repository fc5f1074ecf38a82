"use client";

// What pages say to the password manager. Neither draws anything until something goes wrong.
import { browserSupportsWebAuthnAutofill, WebAuthnAbortService } from "@simplewebauthn/browser";
import { type ReactNode, useEffect, useState } from "react";
import type { PasskeySignals } from "@/src/account/passkey-signals.ts";
import { browserText } from "@/src/text/browser.ts";
import type { Language, Problem } from "@/src/text/index.ts";
import { goTo, runCeremony } from "./ceremony.ts";

/** Offers passkeys in the page's field whose `autocomplete` ends in "webauthn". A passkey button takes over from it. */
export function PasskeyAutofill({ language, endpoint }: { language: Language; endpoint: string }): ReactNode {
  const [problem, setProblem] = useState<Problem>();
  useEffect(() => {
    void browserSupportsWebAuthnAutofill().then(async (isSupported) => {
      const reply = isSupported ? await runCeremony("get", endpoint, {}, true) : {};
      if (reply.location) goTo(reply.location);
      setProblem(reply.problem);
    });
    return () => WebAuthnAbortService.cancelCeremony();
  }, [endpoint]);
  if (!problem) return null;
  const { site, problems } = browserText[language];
  return (
    <div className="banner problem" role="alert">
      <h2>{site.problemHeading}</h2>
      <p>{problems[problem]}</p>
    </div>
  );
}

/** Older browsers cannot be told. */
async function signal({ rpId, removed, users }: PasskeySignals): Promise<void> {
  try {
    if (removed) await PublicKeyCredential.signalUnknownCredential({ rpId, credentialId: removed });
    for (const { userId, name } of users)
      await PublicKeyCredential.signalCurrentUserDetails({ rpId, userId, name, displayName: name });
  } catch {}
}

export function SignalPasskeys({ signals }: { signals: PasskeySignals }): ReactNode {
  useEffect(() => void signal(signals), [signals]);
  return null;
}
