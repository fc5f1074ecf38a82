import type { CeremonyReply } from "@/app/_components/ceremony.ts";
import { answerIn, failurePage, formHandler, onlyForms } from "@/app/_lib/handlers.ts";
import { destinationOf, visitorIn } from "@/app/_lib/journey.ts";
import type { Query } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import type { Context } from "@/src/platform/context.ts";
import type { Outcome, Visitor } from "@/src/reidentification/session.ts";

function act(ctx: Context, visitor: Visitor, form: Query): Promise<Outcome> {
  const creating = form.ceremony === "create";
  return form.answer === undefined
    ? (creating ? service.journey.beginRegistration : service.journey.beginAssertion)(ctx, visitor, form.number ?? "")
    : (creating ? service.journey.finishRegistration : service.journey.finishAssertion)(ctx, visitor, answerIn(form));
}

/** Both halves of a passkey button's work: the options, then the device's answer. */
export const POST = formHandler(async ({ ctx, form }) => {
  const visitor = await visitorIn(form);
  if (!visitor) return failurePage("refused", 400);
  const result = await act(ctx, visitor, form);
  const { options, problem } = result;
  const reply: CeremonyReply = options || problem ? { options, problem } : { location: destinationOf(visitor, result) };
  return Response.json(reply);
});

export const GET = onlyForms;
