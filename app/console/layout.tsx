import type { ReactNode } from "react";
import "./console.css";

// Settings are read at start, never at build, and every response has its own nonce.
export const dynamic = "force-dynamic";

export default function ConsoleLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="/icon.svg" />
      </head>
      <body>{children}</body>
    </html>
  );
}
