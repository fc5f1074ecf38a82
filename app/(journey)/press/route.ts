import { failurePage, formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import { service } from "@/app/_lib/service.ts";
import { isFormButton } from "@/src/reidentification/journey/steps.ts";
import { browserIn, destinationOf, submissionIn } from "../_parts/browser.ts";

/** Every button of the journeys that works without JavaScript. */
export const POST = formHandler(async ({ ctx, form }) => {
  const browser = browserIn(form);
  if (!browser || !isFormButton(form.press)) return failurePage("refused", 400);
  const outcome = await service.journey.submit(ctx, browser, { ...submissionIn(form), button: form.press });
  return seeOther(destinationOf(browser, outcome));
});

export const GET = onlyForms;
