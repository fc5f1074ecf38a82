import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { faultIn, ProblemBanner } from "@/app/_components/banners.tsx";
import { CodeStep } from "@/app/_components/code-step.tsx";
import { Button, Field, Form } from "@/app/_components/forms.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { takeTyped } from "@/app/_lib/cookies.ts";
import { service, site } from "@/app/_lib/service.ts";
import { catalogues, fill, type Language, type Problem } from "@/src/text/index.ts";
import { addressForm } from "../_parts/address.tsx";
import { accountPage, BackLink } from "../_parts/question.tsx";

type Props = { language: Language; problem: Problem | undefined; email: string | null };

function AskForAddress({ language, problem, email }: Props): ReactNode {
  const { address: text, code } = catalogues[language];
  const typed = takeTyped();
  return (
    <>
      <p>{text.intro}</p>
      <p>
        {email ? fill(text.takesDays, { email }) : text.atOnce} {text.joins}
      </p>
      <Form {...addressForm("send-code")}>
        <Field
          name="email"
          label={text.field}
          hint={text.hint}
          fault={faultIn("email", language, problem)}
          defaultValue={problem && typed}
          inputMode="email"
          autoComplete="email"
          autoCapitalize="none"
        />
        <Button>{code.send}</Button>
      </Form>
    </>
  );
}

export default accountPage(async ({ ctx, sessionId, query, language, problem }) => {
  const view = await service.account.addressView(ctx, sessionId);
  if (!view) return undefined;
  if (view.waiting) return redirect(`${site().origin}/account`);
  const { address: text, account, code } = catalogues[language];
  const awaited = query.step === "code" && !view.isShutOut ? view.awaited : undefined;
  const heading = awaited ? code.heading : text.change;
  return (
    <Titled language={language} title={heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <h1>{heading}</h1>
      {view.isShutOut && <p>{text.shutOut}</p>}
      {!view.isShutOut && !awaited && <AskForAddress language={language} problem={problem} email={view.email} />}
      {awaited && (
        <>
          <p>{fill(awaited.sent === "several" ? account.claim.sentAgain : text.sentTo, awaited)}</p>
          <CodeStep
            language={language}
            problem={problem}
            check={addressForm("check-code")}
            resend={addressForm("resend-code")}
          />
        </>
      )}
      <BackLink language={language} />
    </Titled>
  );
});
