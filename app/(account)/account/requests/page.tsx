import { Titled } from "@/app/_components/titled.tsx";
import { service } from "@/app/_lib/service.ts";
import { catalogues } from "@/src/text/index.ts";
import { Pager } from "../_parts/pager.tsx";
import { accountPage, BackLink } from "../_parts/question.tsx";
import { Requests } from "../_parts/requests.tsx";

export default accountPage(async ({ ctx, sessionId, query, language }) => {
  const requests = await service.account.requestsPage(ctx, sessionId, Number(query.page));
  if (!requests) return undefined;
  const { heading } = catalogues[language].account.requests;
  return (
    <Titled language={language} title={heading}>
      <h1>{heading}</h1>
      <Requests language={language} items={requests.items} />
      <Pager language={language} path="/account/requests" place={requests} />
      <BackLink language={language} />
    </Titled>
  );
});
