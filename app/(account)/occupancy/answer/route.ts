import { keepTyped } from "@/app/_lib/cookies.ts";
import { failurePage, formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import { chosenLanguage } from "@/app/_lib/language.ts";
import { withQuery } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import { answers } from "@/src/occupancy/household.ts";
import { noticeLinkIn, noticeQuery } from "../../_lib/notice.ts";

/** A notice takes one answer. Any later one changes nothing, and the page then shows the first. */
export const POST = formHandler(async ({ ctx, form, fields }) => {
  const answer = answers.find((each) => each === form.answer);
  if (!answer) return failurePage("refused", 400);
  const here = { ...noticeQuery(form), lang: chosenLanguage() };
  const given = { answer, email: form.email, also: fields.getAll("also") };
  const { problem } = await service.account.answerNoticePage(ctx, await noticeLinkIn(form), given);
  if (!problem || answer !== "housemate") return seeOther(withQuery("/occupancy", here));
  keepTyped(form.email ?? "");
  return seeOther(withQuery("/occupancy", { ...here, step: answer, problem }));
});

export const GET = onlyForms;
