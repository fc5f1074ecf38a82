import { failurePage, formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import { destinationOf, visitorIn } from "@/app/_lib/journey.ts";
import type { Query } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import type { Context } from "@/src/platform/context.ts";
import type { Outcome, Visitor } from "@/src/reidentification/session.ts";

function act(ctx: Context, visitor: Visitor, form: Query): Promise<Outcome> | undefined {
  switch (form.press) {
    case "confirm":
      return service.journey.confirmByLink(ctx, visitor, form.number ?? "");
    case "leave":
      return service.journey.leave(ctx, visitor);
    case "send-code":
    case "resend-code":
      return service.journey.sendCode(ctx, visitor, form.press === "resend-code");
    case "check-code":
      return service.journey.checkCode(ctx, visitor, form.code ?? "");
    default:
      return undefined;
  }
}

/** Every button of the three pages that works without JavaScript. */
export const POST = formHandler(async ({ ctx, form }) => {
  const visitor = await visitorIn(form);
  const result = visitor && (await act(ctx, visitor, form));
  if (!visitor || !result) return failurePage("refused", 400);
  return seeOther(destinationOf(visitor, result));
});

export const GET = onlyForms;
