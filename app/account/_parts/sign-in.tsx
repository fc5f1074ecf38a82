import type { ReactNode } from "react";
import { asProblem, catalogues, fill, type Problem } from "../../../src/text/index.ts";
import { DoneBanner, faultIn, ProblemBanner } from "../../_components/banners.tsx";
import { Failure } from "../../_components/failure.tsx";
import { Button, CodeField, Field, Form } from "../../_components/forms.tsx";
import { PasskeyButton } from "../../_components/passkey-button.tsx";
import { Shell } from "../../_components/shell.tsx";
import { csrfToken } from "../../_lib/auth.ts";
import type { Query } from "../../_lib/query.ts";
import { endpoint, type Visit } from "../../_lib/visit.ts";
import { doneMessage } from "./done.ts";

type Props = { visit: Visit; query: Query };

export async function SignIn({ visit, query }: Props): Promise<ReactNode> {
  // next-auth comes back with `error` or `callbackUrl` when its own checks fail.
  const problem = asProblem(query.problem) ?? (query.error || query.callbackUrl ? "sign-in-failed" : undefined);
  if (query.step !== "code") return <EmailStep visit={visit} query={query} problem={problem} />;
  const awaited = await visit.call("awaitedAddress", visit.browser ?? "");
  if (!awaited.ok) return <Failure visit={visit} query={query} failure="unavailable" status={awaited.status} />;
  if (!awaited.value)
    return (
      <EmailStep
        visit={visit}
        query={query}
        problem={problem === "too-many-codes" || problem === "needs-cookies" ? problem : "code-expired"}
      />
    );

  const language = visit.language();
  const { code, account } = catalogues[language];
  return (
    <Shell site={visit.site} language={language} title={code.heading} query={query} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <h1>{code.heading}</h1>
      <p>{fill(account.signIn.sentTo, { email: awaited.value })}</p>
      <Form action="/api/auth/callback/code" fields={{ csrfToken: await csrfToken(visit) }}>
        <CodeField text={code} fault={faultIn("code", language, problem)} />
        <Button>{code.submit}</Button>
      </Form>
      <p className="note">{code.again}</p>
      <Form action={endpoint(visit, "/account/press")} fields={{ press: "resend-code" }}>
        <Button look="secondary">{code.send}</Button>
      </Form>
      <a className="button quiet" href="/account">
        {account.signIn.otherAddress}
      </a>
    </Shell>
  );
}

function EmailStep({ visit, query, problem }: Props & { problem: Problem | undefined }): ReactNode {
  const language = visit.language();
  const { code, account } = catalogues[language];
  const text = account.signIn;
  return (
    <Shell site={visit.site} language={language} title={text.heading} query={query} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <DoneBanner>{doneMessage(language, query.done)}</DoneBanner>
      <h1>{text.heading}</h1>
      <p>{text.intro}</p>
      <Form action={endpoint(visit, "/account/press")} fields={{ press: "send-code", form: crypto.randomUUID() }}>
        <Field
          name="email"
          label={text.email}
          hint={text.emailHint}
          fault={faultIn("email", language, problem)}
          defaultValue={problem && visit.typed}
          inputMode="email"
          autoComplete="email"
          autoCapitalize="none"
        />
        <Button>{code.send}</Button>
      </Form>
      <PasskeyButton
        language={language}
        ceremony="sign-in"
        endpoint="/account/ceremony"
        fields={{}}
        label={text.withPasskey}
        look="secondary"
        unsupported={text.unsupported}
        needsScript={text.needsScript}
      />
    </Shell>
  );
}
