import type { ReactNode } from "react";
import { Document } from "@/app/_components/document.tsx";
import { currentLanguage } from "@/app/_lib/language.ts";
import { currentPath } from "@/app/_lib/url.ts";
import { currentInvitation, currentNotice } from "./_lib/notice.ts";
import { currentUnsubscribe } from "./_lib/unsubscribe.ts";
import "./account.css";

// Settings are read at start, never at build, and every response has its own nonce.
export const dynamic = "force-dynamic";

/** The pages that a mail leads to, which are in their reader's language. */
const mailed = new Map<string, typeof currentNotice | typeof currentInvitation | typeof currentUnsubscribe>([
  ["/occupancy", currentNotice],
  ["/occupancy/housemate", currentInvitation],
  ["/unsubscribe/emails", currentUnsubscribe],
]);

export default async function AccountLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  // The page reports a failure to read it.
  const notice = await mailed
    .get(currentPath())?.()
    .catch(() => undefined);
  return <Document language={currentLanguage(notice?.language)}>{children}</Document>;
}
