"use client";

import { browserSupportsWebAuthn } from "@simplewebauthn/browser";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { catalogues, type Language, type Problem } from "../../src/text/index.ts";
import { type Ceremony, runCeremony } from "./ceremony.ts";
import type { Look } from "./forms.tsx";

type Props = {
  ceremony: Ceremony;
  endpoint: string;
  fields: Record<string, string>;
  label: string;
  look: Look;
  hint?: string;
  describedBy?: string;
  /** Said in a browser without passkeys, or without JavaScript. Left out where the page does well without the button. */
  unsupported?: string;
  needsScript?: string;
  /** No button yet: only the warning, so that nobody fetches a code for a passkey that they cannot then create. */
  noticeOnly?: boolean;
  /** The label of the button that takes this one's place if the device turns out to hold a passkey already. */
  useInstead?: string;
  language: Language;
};

export function PasskeyButton(props: Props): ReactNode {
  const [supported, setSupported] = useState<boolean>();
  const [busy, setBusy] = useState(false);
  const [alreadyHeld, setAlreadyHeld] = useState(false);
  const [problem, setProblem] = useState<Problem>();
  const banner = useRef<HTMLDivElement>(null);
  useEffect(() => setSupported(browserSupportsWebAuthn()), []);
  useEffect(() => (problem ? banner.current?.focus() : undefined), [problem]);

  async function press(): Promise<void> {
    if (busy) return;
    setBusy(true);
    setProblem(undefined);
    document.getElementById("problem")?.setAttribute("hidden", "");
    const reply = await runCeremony(alreadyHeld ? "get" : props.ceremony, props.endpoint, props.fields);
    if (reply.location) return goTo(reply.location);
    if (reply.problem === "passkey-exists" && props.useInstead) setAlreadyHeld(true);
    setProblem(reply.problem);
    setBusy(false);
  }

  if (supported === undefined) {
    return (
      <>
        <div className="reserved" aria-hidden="true" hidden={props.noticeOnly}>
          <span className="button">{props.label}</span>
          {props.hint && <p className="note">{props.hint}</p>}
        </div>
        {props.needsScript && (
          <noscript>
            <p className="panel">{props.needsScript}</p>
          </noscript>
        )}
      </>
    );
  }
  if (!supported)
    return (
      props.unsupported && (
        <p className="panel" role="status">
          {props.unsupported}
        </p>
      )
    );
  if (props.noticeOnly) return null;
  return (
    <>
      {problem && (
        <div ref={banner} className="banner problem" role="alert" tabIndex={-1}>
          <h2>{catalogues[props.language].site.problemHeading}</h2>
          <p>{catalogues[props.language].problems[problem]}</p>
        </div>
      )}
      <button
        type="button"
        className={`button ${props.look}`}
        aria-disabled={busy}
        aria-describedby={props.describedBy}
        onClick={press}
      >
        {alreadyHeld ? props.useInstead : props.label}
      </button>
      {props.hint && !alreadyHeld && <p className="note">{props.hint}</p>}
    </>
  );
}

/** Assigning the page's own address only scrolls it when the skip link has left a fragment there. */
function goTo(location: string): void {
  if (location === window.location.href.split("#")[0]) window.location.reload();
  else window.location.assign(location);
}
