import { formHandler, seeOther } from "@/app/_lib/handlers.ts";
import { withQuery } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import { currentQuery } from "@/app/_lib/url.ts";
import { staffSessionId } from "../_lib/auth.ts";

export { onlyForms as GET } from "@/app/_lib/handlers.ts";

/** Whatever is refused goes back to the action's own page, which makes the same checks and says why. */
export const POST = formHandler(async ({ ctx, form: { form, seen, edit, ...typed } }) => {
  const { action: name = "", ...target } = currentQuery();
  const submission = { name, target, typed, form, seen, isEditing: edit !== undefined };
  const submitted = await service.console.submitAction(ctx, await staffSessionId(), submission);
  return seeOther(
    submitted?.next ?? withQuery(`/console/actions/${/^[a-z-]+$/.test(name) ? name : "unknown"}`, target),
  );
});
