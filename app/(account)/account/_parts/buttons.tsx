import type { ReactNode } from "react";
import { Button, Form, type Look } from "@/app/_components/forms.tsx";
import { formAction } from "@/app/_lib/language.ts";
import type { Query } from "@/app/_lib/query.ts";

/** Where one of the account's buttons posts, and what. `form` shows a double tap for what it is. */
export function accountForm(press: string, fields: Query = {}): { action: string; fields: Query } {
  return { action: formAction("/account/press"), fields: { ...fields, press, form: crypto.randomUUID() } };
}

export function Submit({ press, look, children }: { press: string; look?: Look; children: string }): ReactNode {
  return (
    <Form {...accountForm(press)}>
      <Button look={look}>{children}</Button>
    </Form>
  );
}

type AskProps = { path: string; fields: Query; look?: Look; describedBy: string; children: string };

/** A button that only opens the page on which it is asked once more. */
export function Ask({ path, fields, look = "secondary", describedBy, children }: AskProps): ReactNode {
  return (
    <Form action={`/account/${path}`} method="get" fields={fields}>
      <Button look={look} describedBy={describedBy}>
        {children}
      </Button>
    </Form>
  );
}
