import type { CeremonyReply } from "@/app/_components/ceremony.ts";
import { sessionIdOf } from "@/app/_lib/auth.ts";
import { browserId } from "@/app/_lib/cookies.ts";
import { answerIn, formHandler, onlyForms } from "@/app/_lib/handlers.ts";
import { currentLanguage } from "@/app/_lib/language.ts";
import type { Query } from "@/app/_lib/query.ts";
import { service, site } from "@/app/_lib/service.ts";
import type { Context } from "@/src/platform/context.ts";

async function act(ctx: Context, form: Query): Promise<CeremonyReply> {
  if (form.ceremony === "sign-in") {
    const browser = await browserId();
    return browser ? service.account.beginPasskeySignIn(ctx, browser) : { problem: "needs-cookies" };
  }
  const sessionId = await sessionIdOf();
  return form.answer === undefined
    ? service.account.beginAddingPasskey(ctx, sessionId, form.ir ?? "", await currentLanguage())
    : service.account.finishAddingPasskey(ctx, sessionId, answerIn(form), await currentLanguage());
}

/** "Add a passkey", and the first half of "Sign in with a passkey". */
export const POST = formHandler(async ({ ctx, form }) => {
  const result = await act(ctx, form);
  const { options, problem } = result;
  if (options || (problem && problem !== "signed-out"))
    return Response.json({ options, problem } satisfies CeremonyReply);
  return Response.json({
    location: `${site().origin}/account?${problem ? `problem=${problem}` : "done=added"}`,
  } satisfies CeremonyReply);
});

export const GET = onlyForms;
