import type { ReactNode } from "react";
import { PasskeyButton } from "@/app/_components/passkey-button.tsx";
import { withQuery } from "@/app/_lib/query.ts";
import { currentPath, currentQuery } from "@/app/_lib/url.ts";

export function Name(): ReactNode {
  return (
    <a className="name" href="/console">
      <svg
        viewBox="4 4 24 24"
        width="24"
        height="24"
        fill="none"
        stroke="currentColor"
        strokeWidth="2.2"
        strokeLinecap="round"
        strokeLinejoin="round"
        aria-hidden="true"
      >
        <path d="M6.5 14.5 16 6l9.5 8.5V26h-19zM12 18.5l3 3 5.5-6" />
      </svg>
      Consent ID
    </a>
  );
}

/** A page for someone who is not signed in. */
export function Door({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <main className="door">
      <title>{`${title} – Consent ID console`}</title>
      <Name />
      <h1>{title}</h1>
      {children}
    </main>
  );
}

type PasskeyProps = { ceremony: "create" | "get"; label: string; fields: Record<string, string> };

export function StaffPasskey(props: PasskeyProps): ReactNode {
  const unavailable = "The console needs a browser with passkeys and JavaScript. Open this page in one.";
  return (
    <PasskeyButton {...props} endpoint="/console/ceremony" look="primary" language="en" unavailable={unavailable} />
  );
}

export function SignIn(): ReactNode {
  return (
    <Door title="Sign in to the console">
      <p>This is for staff. A session lasts 8 hours, or 30 minutes if left idle.</p>
      <StaffPasskey
        ceremony="get"
        label="Sign in with a passkey"
        fields={{ next: withQuery(currentPath(), currentQuery()) }}
      />
      <p className="soft">
        No passkey on this device? Ask an operator to invite you again. Customers have{" "}
        <a href="/account">their own account</a>.
      </p>
    </Door>
  );
}
