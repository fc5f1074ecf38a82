import type { ReactNode } from "react";

// Next would replace a working page with an error on hearing that a script had failed. Unheard, the script is only late.
const IGNORE_FAILED = `addEventListener("error",function(e){e.target.src&&e.stopPropagation()},true)`;
// Until then the page is slow, and not broken. passkeys.css reads this.
const MARK_LOADED = `onload=function(){document.documentElement.dataset.loaded=""}`;

/** For the head of every page. It is inline and in old syntax, since it must run where our other scripts do not. */
export function ScriptWatch({ nonce }: { nonce: string | undefined }): ReactNode {
  return <script nonce={nonce} suppressHydrationWarning>{`${IGNORE_FAILED};${MARK_LOADED}`}</script>;
}
