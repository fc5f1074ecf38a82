import type { ReactNode } from "react";
import { DoneBanner, faultIn, ProblemBanner } from "@/app/_components/banners.tsx";
import { Button, CodeField, Field, Form } from "@/app/_components/forms.tsx";
import { PasskeyButton } from "@/app/_components/passkey-button.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { ensureBrowserId, takeTyped } from "@/app/_lib/cookies.ts";
import { currentLanguage, formAction } from "@/app/_lib/language.ts";
import type { Query } from "@/app/_lib/query.ts";
import { context, service } from "@/app/_lib/service.ts";
import { asProblem, catalogues, fill, type Problem } from "@/src/text/index.ts";
import { doneMessage } from "./done.ts";

type Props = { query: Query };

export async function SignIn({ query }: Props): Promise<ReactNode> {
  // next-auth comes back with `error` or `callbackUrl` when its own checks fail.
  const problem = asProblem(query.problem) ?? (query.error || query.callbackUrl ? "sign-in-failed" : undefined);
  if (query.step !== "code") return <EmailStep query={query} problem={problem} />;
  const awaited = await service.account.awaitedAddress(context(), await ensureBrowserId());
  if (!awaited)
    return (
      <EmailStep
        query={query}
        problem={problem === "too-many-codes" || problem === "needs-cookies" ? problem : "code-expired"}
      />
    );

  const language = await currentLanguage();
  const { code, account } = catalogues[language];
  return (
    <Titled language={language} title={code.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <h1>{code.heading}</h1>
      <p>{fill(account.signIn.sentTo, { email: awaited })}</p>
      <Form action="/api/auth/callback/code">
        <CodeField text={code} fault={faultIn("code", language, problem)} />
        <Button>{code.submit}</Button>
      </Form>
      <p className="note">{code.again}</p>
      <Form action={await formAction("/account/press")} fields={{ press: "resend-code" }}>
        <Button look="secondary">{code.send}</Button>
      </Form>
      <a className="button quiet" href="/account">
        {account.signIn.otherAddress}
      </a>
    </Titled>
  );
}

async function EmailStep({ query, problem }: Props & { problem: Problem | undefined }): Promise<ReactNode> {
  const language = await currentLanguage();
  const { code, account } = catalogues[language];
  const text = account.signIn;
  return (
    <Titled language={language} title={text.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <DoneBanner>{doneMessage(language, query.done)}</DoneBanner>
      <h1>{text.heading}</h1>
      <p>{text.intro}</p>
      <Form action={await formAction("/account/press")} fields={{ press: "send-code", form: crypto.randomUUID() }}>
        <Field
          name="email"
          label={text.email}
          hint={text.emailHint}
          fault={faultIn("email", language, problem)}
          defaultValue={problem && (await takeTyped())}
          inputMode="email"
          autoComplete="email"
          autoCapitalize="none"
        />
        <Button>{code.send}</Button>
      </Form>
      <PasskeyButton
        language={language}
        ceremony="get"
        endpoint="/account/ceremony"
        fields={{}}
        label={text.withPasskey}
        look="secondary"
        unavailable={text.unsupported}
      />
    </Titled>
  );
}
