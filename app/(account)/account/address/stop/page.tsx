import { Titled } from "@/app/_components/titled.tsx";
import { currentLanguage } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { service, site } from "@/app/_lib/service.ts";
import { linkTokenIn } from "@/src/platform/links.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { OperatorHelp } from "../../../_parts/operator-help.tsx";
import { StopChange } from "../../_parts/address.tsx";

export default page(async ({ ctx, query }) => {
  const [token, language] = [linkTokenIn(query.token), currentLanguage()];
  const change = await service.account.linkedChange(ctx, token);
  const text = catalogues[language].address;
  if (change?.state === "waiting")
    return (
      <Titled language={language} title={text.waitingHeading}>
        <h1>{text.waitingHeading}</h1>
        <StopChange language={language} change={change} token={token} />
      </Titled>
    );
  const { heading, body } = text.endings[change?.state ?? "unknown"];
  return (
    <Titled language={language} title={heading}>
      <h1>{heading}</h1>
      <p>{fill(body, site())}</p>
      <a className="button secondary" href="/account">
        {text.toAccount}
      </a>
      {change?.state === "made" && <OperatorHelp language={language} />}
    </Titled>
  );
});
