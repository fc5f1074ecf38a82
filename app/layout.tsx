import type { ReactNode } from "react";
import "./styles.css";
import "./_components/components.css";

// Settings are read at start, never at build, and every response has its own nonce.
export const dynamic = "force-dynamic";

/** <html> is written by Shell, because its language can depend on the request that a page is about. */
export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return children;
}
