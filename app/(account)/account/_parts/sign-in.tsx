import type { ReactNode } from "react";
import { DoneBanner, faultIn, ProblemBanner } from "@/app/_components/banners.tsx";
import { CodeStep } from "@/app/_components/code-step.tsx";
import { Button, Field, Form } from "@/app/_components/forms.tsx";
import { PasskeyButton } from "@/app/_components/passkey-button.tsx";
import { PasskeyAutofill } from "@/app/_components/passkey-manager.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { ensureBrowserId, takeTyped } from "@/app/_lib/cookies.ts";
import { currentLanguage, formAction } from "@/app/_lib/language.ts";
import type { Query } from "@/app/_lib/query.ts";
import { context, service } from "@/app/_lib/service.ts";
import { asProblem, catalogues, fill, type Language, type Problem } from "@/src/text/index.ts";
import { wordsFor } from "../../_lib/words.ts";
import { accountForm } from "./buttons.tsx";
import { TellPasswordManager } from "./passkey-signals.tsx";

function LinkStillWorks({ language, problem }: { language: Language; problem: Problem | undefined }): ReactNode {
  return problem === "codes-paused" && <p className="panel">{catalogues[language].address.link.whilePaused}</p>;
}

function SignInWithPasskey({ language, unavailable }: { language: Language; unavailable?: string }): ReactNode {
  return (
    <PasskeyButton
      language={language}
      ceremony="get"
      endpoint={formAction("/account/ceremony")}
      fields={{}}
      label={catalogues[language].account.signIn.withPasskey}
      look="secondary"
      unavailable={unavailable}
    />
  );
}

export async function SignIn({ query, forLetter }: { query: Query; forLetter?: boolean }): Promise<ReactNode> {
  const problem = asProblem(query.problem);
  if (query.step !== "code") return <EmailStep done={query.done} problem={problem} forLetter={forLetter} />;
  const awaited = await service.account.awaitedCode(context(), ensureBrowserId());
  if (!awaited)
    return (
      <EmailStep problem={problem === "too-many-codes" || problem === "needs-cookies" ? problem : "code-expired"} />
    );

  const language = currentLanguage();
  const { code, account } = catalogues[language];
  const fields = { form: crypto.randomUUID() };
  const { sentTo, sentAgain, notSent, otherAddress } = account.signIn;
  return (
    <Titled language={language} title={code.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <h1>{code.heading}</h1>
      <LinkStillWorks language={language} problem={problem} />
      <p>{fill({ one: sentTo, several: sentAgain, none: notSent }[awaited.sent], awaited)}</p>
      <CodeStep
        language={language}
        problem={problem}
        check={{ action: formAction("/api/auth/callback/code"), fields }}
        resend={accountForm("resend-code")}
      />
      <SignInWithPasskey language={language} />
      <a className="button quiet" href="/account">
        {otherAddress}
      </a>
    </Titled>
  );
}

type EmailProps = { done?: string; problem: Problem | undefined; forLetter?: boolean };

function EmailStep({ done, problem, forLetter }: EmailProps): ReactNode {
  const [language, typed] = [currentLanguage(), takeTyped()];
  const { code, account, address, letters } = catalogues[language];
  const text = account.signIn;
  return (
    <Titled language={language} title={text.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <DoneBanner>{wordsFor({ ...account.signedOut, removed: account.done.removed }, done)}</DoneBanner>
      <h1>{text.heading}</h1>
      <LinkStillWorks language={language} problem={problem} />
      <p>{forLetter ? letters.code.signIn : text.intro}</p>
      <PasskeyAutofill language={language} endpoint={formAction("/account/ceremony")} />
      <Form {...accountForm("send-code")}>
        <Field
          name="email"
          label={text.email}
          hint={forLetter ? letters.code.emailHint : text.emailHint}
          fault={faultIn("email", language, problem)}
          defaultValue={problem && typed}
          inputMode="email"
          autoComplete="username webauthn"
          autoCapitalize="none"
        />
        <Button>{code.send}</Button>
      </Form>
      <SignInWithPasskey language={language} unavailable={text.unavailable} />
      <details className="item">
        <summary>{address.lost.heading}</summary>
        <p>{address.lost.withPasskey}</p>
        <p>{address.lost.without}</p>
      </details>
      <TellPasswordManager />
    </Titled>
  );
}
