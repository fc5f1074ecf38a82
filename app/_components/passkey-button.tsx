"use client";

import { type ReactNode, useEffect, useRef, useState } from "react";
import { browserText } from "@/src/text/browser.ts";
import type { Language } from "@/src/text/index.ts";
import { type Ceremony, goTo, runCeremony } from "./ceremony.ts";
import type { Look } from "./forms.tsx";
import { WithPasskeys } from "./passkey-support.tsx";

type Props = {
  ceremony: Ceremony;
  /** Takes `fields` and `ceremony`, then those with `answer`, and gives a CeremonyReply to each. */
  endpoint: string;
  fields: Record<string, string>;
  /** A selector for the inputs on the page whose values are sent too. */
  sendsInputs?: string;
  label: string;
  look: Look;
  language: Language;
  hint?: string;
  describedBy?: string;
  /**
   * For a device that turns out to hold a passkey already: the label under which this button then runs a `get`, or null
   * for it to go away.
   */
  ifHeld?: string | null;
};

/** `unavailable` says what to do instead in a browser that cannot use passkeys. */
export function PasskeyButton({ unavailable, ...props }: Props & { unavailable?: string }): ReactNode {
  return (
    <WithPasskeys language={props.language} advice={unavailable}>
      <CeremonyButton {...props} />
    </WithPasskeys>
  );
}

/** For use inside WithPasskeys. */
export function CeremonyButton(props: Props): ReactNode {
  const { problems, site } = browserText[props.language];
  const [busy, setBusy] = useState(false);
  const [isHeld, setHeld] = useState(false);
  const [message, setMessage] = useState<string>();
  const banner = useRef<HTMLDivElement>(null);
  useEffect(() => (message ? banner.current?.focus() : undefined), [message]);

  async function run(): Promise<void> {
    if (busy) return;
    setBusy(true);
    setMessage(undefined);
    document.getElementById("problem")?.setAttribute("hidden", "");
    const fields = { ...props.fields };
    if (props.sendsInputs)
      for (const { name, value } of document.querySelectorAll<HTMLInputElement>(props.sendsInputs))
        fields[name] = value;
    const reply = await runCeremony(isHeld ? "get" : props.ceremony, props.endpoint, fields);
    if (reply.location) {
      // Back may restore this page as it was left.
      addEventListener("pageshow", () => setBusy(false), { once: true });
      return goTo(reply.location);
    }
    if (reply.problem === "passkey-exists" && props.ifHeld !== undefined) setHeld(true);
    setMessage(reply.message ?? problems[reply.problem ?? "service-busy"]);
    setBusy(false);
  }

  const label = isHeld ? props.ifHeld : props.label;
  const isNews = message === problems["passkey-exists"];
  return (
    <>
      {message && (
        <div ref={banner} className={isNews ? "banner" : "banner problem"} role="alert" tabIndex={-1}>
          {!isNews && <h2>{site.problemHeading}</h2>}
          <p>{message}</p>
        </div>
      )}
      {label && (
        <button
          type="button"
          className={`button ${props.look}`}
          aria-disabled={busy}
          aria-describedby={props.describedBy}
          onClick={run}
        >
          {label}
        </button>
      )}
      {props.hint && !isHeld && <p className="note">{props.hint}</p>}
    </>
  );
}
