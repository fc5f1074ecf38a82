import { formHandler } from "@/app/_lib/handlers.ts";
import { service, site } from "@/app/_lib/service.ts";
import { staffAuth } from "../_lib/auth.ts";

export { onlyForms as GET } from "@/app/_lib/handlers.ts";

const NOT_SAVED =
  "We could not save that passkey. Try again. If the invitation has run out, ask an operator for another.";
const REFUSED = "That passkey does not open the console. It may be a customer's, or your access may have been removed.";

/** Both halves of joining and of signing in: the options, then the device's answer. */
export const POST = formHandler(async ({ ctx, form }) => {
  const { invitation, answer, next = "" } = form;
  const message = invitation === undefined ? REFUSED : NOT_SAVED;
  if (answer === undefined) {
    const options = await (invitation === undefined
      ? service.staff.beginSignIn(ctx)
      : service.staff.beginJoining(ctx, invitation));
    return Response.json(options ? { options } : { message });
  }
  const { sessionId } = await staffAuth.signIn(invitation === undefined ? "passkey" : "invitation", form);
  return Response.json(
    sessionId ? { location: site().origin + (next.startsWith("/console/") ? next : "/console") } : { message },
  );
});
