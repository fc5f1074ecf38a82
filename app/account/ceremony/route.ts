import type { Result } from "../../../src/server/visit.ts";
import type { CeremonyReply } from "../../_components/ceremony.ts";
import { sessionIdOf } from "../../_lib/auth.ts";
import type { Query } from "../../_lib/query.ts";
import { answerIn, readForm, type Visit, visitOf } from "../../_lib/visit.ts";

async function act(visit: Visit, form: Query): Promise<Result<CeremonyReply>> {
  if (form.ceremony === "sign-in") {
    return visit.browser
      ? visit.call("beginPasskeySignIn", visit.browser)
      : { ok: true, value: { problem: "needs-cookies" } };
  }
  const sessionId = await sessionIdOf(visit);
  return form.answer === undefined
    ? visit.call("beginAddingPasskey", sessionId, form.ir ?? "", visit.language())
    : visit.call("finishAddingPasskey", sessionId, answerIn(form), visit.language());
}

/** "Add a passkey", and the first half of "Sign in with a passkey". */
export async function POST(request: Request): Promise<Response> {
  const visit = visitOf(request);
  const form = await readForm(visit, request);
  if (form instanceof Response) return form;
  const result = await act(visit, form);
  if (!result.ok) return visit.plainPage("unavailable", result.status);
  const { options, problem } = result.value;
  if (options || (problem && problem !== "signed-out"))
    return Response.json({ options, problem } satisfies CeremonyReply);
  return Response.json({
    location: `${visit.site.origin}/account?${problem ? `problem=${problem}` : "done=added"}`,
  } satisfies CeremonyReply);
}
