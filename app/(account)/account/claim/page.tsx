import { ProblemBanner } from "@/app/_components/banners.tsx";
import { CodeStep } from "@/app/_components/code-step.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { service } from "@/app/_lib/service.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { accountForm } from "../_parts/buttons.tsx";
import { accountPage, BackLink } from "../_parts/question.tsx";

export default accountPage(async ({ ctx, sessionId, language, problem }) => {
  const awaited = await service.account.awaitedClaim(ctx, sessionId);
  if (!awaited) return undefined;
  const { code, account } = catalogues[language];
  return (
    <Titled language={language} title={code.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <h1>{code.heading}</h1>
      <p>{fill(awaited.sent === "several" ? account.claim.sentAgain : account.claim.sentTo, awaited)}</p>
      <CodeStep
        language={language}
        problem={problem}
        check={accountForm("claim")}
        resend={accountForm("send-claim-code")}
      />
      <BackLink language={language} />
    </Titled>
  );
});
