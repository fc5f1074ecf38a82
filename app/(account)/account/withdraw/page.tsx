import { service } from "@/app/_lib/service.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { questionPage } from "../_parts/question.tsx";

export default questionPage(async ({ ctx, sessionId, query, language }) => {
  const found = await service.account.findAccess(ctx, sessionId, query.ak ?? "");
  if (found && found.access.state !== "ACTIVE") return "done";
  if (!found?.access.canWithdraw) return undefined;
  const { access, meter } = found;
  const text = catalogues[language].account.access;
  return {
    heading: fill(text.confirmHeading, access),
    meter,
    body: <p>{fill(text.confirmBody, access)}</p>,
    press: "withdraw",
    fields: { ak: access.ak },
    button: text.confirm,
    look: "danger",
  };
});
