import type { ReactNode } from "react";
import { ScriptWatch } from "../_components/script-watch.tsx";
import { requestScope } from "../_lib/service.ts";
import "./console.css";

// Settings are read at start, never at build, and every response has its own nonce.
export const dynamic = "force-dynamic";

export default function ConsoleLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <link rel="icon" href="/icon.svg" />
        <ScriptWatch nonce={requestScope().nonce()} />
      </head>
      <body>{children}</body>
    </html>
  );
}
