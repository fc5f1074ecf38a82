import type { ReactNode } from "react";
import { browserText } from "@/src/text/browser.ts";
import type { Language, Problem } from "@/src/text/index.ts";
import type { Query } from "../_lib/query.ts";
import { faultIn } from "./banners.tsx";
import { Button, CodeField, Form } from "./forms.tsx";

type Target = { action: string; fields: Query };
type Props = { language: Language; problem: Problem | undefined; check: Target; resend: Target };

/** The controls of the mailed-code step, in the journeys and the account's sign-in. src/mail/codes.ts has its rules. */
export function CodeStep({ language, problem, check, resend }: Props): ReactNode {
  const { code } = browserText[language];
  return (
    <>
      <Form {...check}>
        <CodeField text={code} fault={faultIn("code", language, problem)} />
        <Button>{code.submit}</Button>
      </Form>
      <p className="note">{code.again}</p>
      <Form {...resend}>
        <Button look="secondary">{code.send}</Button>
      </Form>
    </>
  );
}
