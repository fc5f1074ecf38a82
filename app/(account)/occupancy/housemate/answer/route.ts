import { failurePage, formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import { chosenLanguage } from "@/app/_lib/language.ts";
import { withQuery } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import { linkTokenIn } from "@/src/platform/links.ts";

export const POST = formHandler(async ({ ctx, form }) => {
  if (form.answer !== "yes" && form.answer !== "no") return failurePage("refused", 400);
  const invitation = linkTokenIn(form.invitation);
  await service.operations.answerInvitation(ctx, invitation, form.answer);
  return seeOther(withQuery("/occupancy/housemate", { invitation, lang: chosenLanguage() }));
});

export const GET = onlyForms;
