import type { CeremonyReply } from "@/app/_components/ceremony.ts";
import { answerIn, failurePage, formHandler, onlyForms } from "@/app/_lib/handlers.ts";
import { service } from "@/app/_lib/service.ts";
import { browserIn, destinationOf, submissionIn } from "../_parts/browser.ts";

/** Both halves of a passkey button's work: the options, then the device's answer. */
export const POST = formHandler(async ({ ctx, form }) => {
  const browser = browserIn(form);
  if (!browser) return failurePage("refused", 400);
  const isCreating = form.ceremony === "create";
  const answer = form.answer === undefined ? undefined : (answerIn(form) ?? null);
  const button = isCreating ? "create-passkey" : "use-passkey";
  const outcome = await service.journey.submit(ctx, browser, { ...submissionIn(form), button, answer });

  const { options, problem, finished } = outcome;
  const reply: CeremonyReply =
    options || problem ? { options, problem } : { location: destinationOf(browser, outcome) };
  if (isCreating && answer !== undefined && !finished) reply.notStored = true;
  return Response.json(reply);
});

export const GET = onlyForms;
