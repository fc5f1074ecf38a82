import type { CeremonyReply } from "@/app/_components/ceremony.ts";
import { browserId } from "@/app/_lib/cookies.ts";
import { answerIn, formHandler, onlyForms } from "@/app/_lib/handlers.ts";
import { currentLanguage } from "@/app/_lib/language.ts";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { service, site } from "@/app/_lib/service.ts";
import type { Context } from "@/src/platform/context.ts";
import { currentSessionId, customerAuth } from "../../_lib/session.ts";

function toAccount(query: Query): CeremonyReply {
  return { location: site().origin + withQuery("/account", query) };
}

async function signIn(ctx: Context, form: Query): Promise<CeremonyReply> {
  if (form.answer === undefined) {
    const browser = browserId();
    return browser ? service.account.beginPasskeySignIn(ctx, browser) : { problem: "needs-cookies" };
  }
  const { problem } = await customerAuth.signIn("passkey", form);
  return problem ? { problem } : toAccount({});
}

async function addPasskey(ctx: Context, form: Query): Promise<CeremonyReply> {
  const [sessionId, language] = [await currentSessionId(), currentLanguage()];
  const reply: CeremonyReply =
    form.answer === undefined
      ? await service.account.beginAddingPasskey(ctx, sessionId, language)
      : await service.account.finishAddingPasskey(ctx, sessionId, answerIn(form), language);
  if (reply.problem === "signed-out") return toAccount({ problem: reply.problem });
  return reply.options || reply.problem ? reply : toAccount({ done: "added" });
}

/** Both halves of "Add a passkey" and of "Sign in with a passkey": the options, then the device's answer. */
export const POST = formHandler(async ({ ctx, form }) =>
  Response.json(await (form.ceremony === "create" ? addPasskey : signIn)(ctx, form)),
);

export const GET = onlyForms;
