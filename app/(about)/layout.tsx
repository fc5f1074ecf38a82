import type { ReactNode } from "react";
import { Document } from "@/app/_components/document.tsx";
import { currentLanguage } from "@/app/_lib/language.ts";

// Settings are read at start, never at build, and every response has its own nonce.
export const dynamic = "force-dynamic";

export default function AboutLayout({ children }: { children: ReactNode }): ReactNode {
  return <Document language={currentLanguage()}>{children}</Document>;
}
