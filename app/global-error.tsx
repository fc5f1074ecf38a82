"use client";

import type { ReactNode } from "react";
import { UnexpectedError } from "./_components/unexpected-error.tsx";
import "./styles.css";
import "./_components/components.css";

/** Stands in for a root layout that has itself failed. */
export default function GlobalError(): ReactNode {
  return (
    <html lang="en">
      <body>
        <main className="column">
          <UnexpectedError />
        </main>
      </body>
    </html>
  );
}
