import type { Outcome, Visitor } from "../../src/reidentification/session.ts";
import type { Result } from "../../src/server/visit.ts";
import { destinationOf, visitorIn } from "../_lib/journey.ts";
import type { Query } from "../_lib/query.ts";
import { readForm, seeOther, type Visit, visitOf } from "../_lib/visit.ts";

function act(visit: Visit, visitor: Visitor, form: Query): Promise<Result<Outcome>> | undefined {
  switch (form.press) {
    case "confirm":
      return visit.call("confirmByLink", visitor, form.number ?? "");
    case "leave":
      return visit.call("leave", visitor);
    case "send-code":
    case "resend-code":
      return visit.call("sendCode", visitor, form.press === "resend-code");
    case "check-code":
      return visit.call("checkCode", visitor, form.code ?? "");
    default:
      return undefined;
  }
}

/** Every button of the three pages that works without JavaScript. */
export async function POST(request: Request): Promise<Response> {
  const visit = visitOf(request);
  const form = await readForm(visit, request);
  if (form instanceof Response) return form;
  const visitor = visitorIn(visit, form);
  const result = visitor && (await act(visit, visitor, form));
  if (!visitor || !result) return visit.plainPage("refused", 400);
  return result.ok
    ? seeOther(destinationOf(visit, visitor, result.value))
    : visit.plainPage("unavailable", result.status);
}
