import { Titled } from "@/app/_components/titled.tsx";
import { service } from "@/app/_lib/service.ts";
import { catalogues } from "@/src/text/index.ts";
import { Meter } from "../_parts/meter.tsx";
import { Pager } from "../_parts/pager.tsx";
import { accountPage, BackLink } from "../_parts/question.tsx";

export default accountPage(async ({ ctx, sessionId, query, language }) => {
  const found = await service.account.meterPage(ctx, sessionId, query.meter ?? "", Number(query.page));
  if (!found) return undefined;
  const { heading } = catalogues[language].account.access;
  return (
    <Titled language={language} title={heading}>
      <h1>{heading}</h1>
      <Meter language={language} meter={found.meter} showAll />
      <Pager language={language} path="/account/meter" query={{ meter: found.meter.key }} place={found} />
      <BackLink language={language} />
    </Titled>
  );
});
