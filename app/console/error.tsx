"use client";

import type { ReactNode } from "react";

export default function ConsoleError(): ReactNode {
  return (
    <main className="door">
      <title>Something went wrong – Consent ID console</title>
      <h1>Something went wrong</h1>
      <p>
        Reload this page, or <a href="/console">go back to Today</a>.
      </p>
    </main>
  );
}
