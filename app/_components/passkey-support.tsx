"use client";

import { browserSupportsWebAuthn } from "@simplewebauthn/browser";
import { type ReactNode, useEffect, useState } from "react";
import { browserText } from "@/src/text/browser.ts";
import type { Language } from "@/src/text/index.ts";
import { hasScreenLock } from "./ceremony.ts";

type Props = {
  language: Language;
  /** What to do instead. Left out where the page does well without passkeys, and the reason is then said quietly. */
  advice?: string;
  /** For steps that lead to making a passkey. */
  warnOfNoLock?: boolean;
  children: ReactNode;
};

/**
 * Shows controls only once a script has found WebAuthn, and otherwise says why not. A browser that cannot run or parse
 * our scripts gets no further than the server's HTML, so the style sheet alone reveals its reason.
 */
export function WithPasskeys({ language, advice, warnOfNoLock, children }: Props): ReactNode {
  const [supported, setSupported] = useState<boolean>();
  const [hasLock, setHasLock] = useState(true);
  useEffect(() => {
    setSupported(browserSupportsWebAuthn());
    if (warnOfNoLock) void hasScreenLock().then(setHasLock);
  }, [warnOfNoLock]);

  const text = browserText[language].passkey;
  const look = advice ? "panel" : "note";
  const reason = (name: string, words: string): ReactNode => (
    <p className={`${name} ${look}`}>{advice ? `${words} ${advice}` : words}</p>
  );
  if (supported === false) return reason("unsupported", text.unsupported);
  return (
    <div className="with-passkeys">
      <div className={supported ? undefined : "reserved"}>
        {children}
        {!hasLock && <p className="note">{text.noLock}</p>}
      </div>
      {!supported && reason("needs-script", text.needsScript)}
      {!supported && <p className={`loading ${look}`}>{text.loading}</p>}
      {!supported && reason("not-started", text.notStarted)}
    </div>
  );
}
