import type { Outcome, Visitor } from "../../src/reidentification/session.ts";
import type { Result } from "../../src/server/visit.ts";
import type { CeremonyReply } from "../_components/ceremony.ts";
import { destinationOf, visitorIn } from "../_lib/journey.ts";
import type { Query } from "../_lib/query.ts";
import { answerIn, readForm, type Visit, visitOf } from "../_lib/visit.ts";

function act(visit: Visit, visitor: Visitor, form: Query): Promise<Result<Outcome>> {
  const creating = form.ceremony === "create";
  return form.answer === undefined
    ? visit.call(creating ? "beginRegistration" : "beginAssertion", visitor, form.number ?? "")
    : visit.call(creating ? "finishRegistration" : "finishAssertion", visitor, answerIn(form));
}

/** Both halves of a passkey button's work: the options, then the device's answer. */
export async function POST(request: Request): Promise<Response> {
  const visit = visitOf(request);
  const form = await readForm(visit, request);
  if (form instanceof Response) return form;
  const visitor = visitorIn(visit, form);
  if (!visitor) return visit.plainPage("refused", 400);
  const result = await act(visit, visitor, form);
  if (!result.ok) return visit.plainPage("unavailable", result.status);
  const { options, problem } = result.value;
  const reply: CeremonyReply =
    options || problem ? { options, problem } : { location: destinationOf(visit, visitor, result.value) };
  return Response.json(reply);
}
