import type { ReactNode } from "react";
import { SignalPasskeys } from "@/app/_components/passkey-manager.tsx";
import { readCookie, setCookie } from "@/app/_lib/cookies.ts";
import { context, service } from "@/app/_lib/service.ts";
import { HOUR } from "@/src/platform/clock.ts";
import { currentSessionId } from "../../_lib/session.ts";

/** Once a passkey is removed we no longer know its id, and the session may have gone with it. So the browser keeps it. */
export function noteRemoving(webauthnId: string): void {
  setCookie("removing", webauthnId, HOUR);
}

export async function TellPasswordManager(): Promise<ReactNode> {
  const removing = /^[\w-]+$/.exec(readCookie("removing") ?? "")?.[0];
  const signals = await service.account.passkeySignals(context(), await currentSessionId(), removing);
  return signals.removed || signals.users.length > 0 ? <SignalPasskeys signals={signals} /> : null;
}
