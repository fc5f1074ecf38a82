import type { ReactNode } from "react";
import { Document } from "@/app/_components/document.tsx";
import { currentLanguage } from "@/app/_lib/language.ts";
import { requestScope } from "@/app/_lib/service.ts";
import { currentJourney } from "./_parts/browser.ts";

// Settings are read at start, never at build, and every response has its own nonce.
export const dynamic = "force-dynamic";

export default async function JourneyLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  requestScope().response.allowFormsToLeave();
  // The page reports a failure to read it.
  const journey = await currentJourney().catch(() => undefined);
  return <Document language={currentLanguage(journey?.view.language)}>{children}</Document>;
}
