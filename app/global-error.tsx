"use client";

import type { ReactNode } from "react";
import { site as cy } from "@/src/text/cy/site.ts";
import { site as en } from "@/src/text/en/site.ts";
import "./customer.css";

/** For a fault that `page()` could not catch. In both languages, since an error boundary cannot ask the server which. */
export default function GlobalError(): ReactNode {
  return (
    <html lang="en">
      <body>
        <title>{`${en.failures.unavailable.heading} – ${en.site.name}`}</title>
        <main className="column">
          <section>
            <h1>{en.failures.unavailable.heading}</h1>
            <p>{en.failures.unavailable.body}</p>
          </section>
          <section lang="cy">
            <h2>{cy.failures.unavailable.heading}</h2>
            <p>{cy.failures.unavailable.body}</p>
          </section>
          <button type="button" className="button" onClick={() => window.location.reload()}>
            {en.site.tryAgain} / <span lang="cy">{cy.site.tryAgain}</span>
          </button>
        </main>
      </body>
    </html>
  );
}
