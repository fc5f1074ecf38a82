import { formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import { chosenLanguage } from "@/app/_lib/language.ts";
import { withQuery } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import { currentSessionId } from "../../_lib/session.ts";

export const POST = formHandler(async ({ ctx, form: { company = "", turn } }) => {
  const isWanted = turn === "on";
  const { problem } = await service.account.switchCampaignMail(ctx, await currentSessionId(), company, isWanted);
  const result = problem ? { problem } : { emails: isWanted ? "on" : "off" };
  return seeOther(withQuery("/account", { ...result, lang: chosenLanguage() }));
});

export const GET = onlyForms;
