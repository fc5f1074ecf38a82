import { keepTyped } from "@/app/_lib/cookies.ts";
import { failurePage, formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import { chosenLanguage, currentLanguage } from "@/app/_lib/language.ts";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import type { Context } from "@/src/platform/context.ts";
import { linkTokenIn } from "@/src/platform/links.ts";
import type { Problem } from "@/src/text/index.ts";
import { currentSessionId } from "../../../_lib/session.ts";

function toStep(step: "code" | undefined, problem: Problem | undefined): string {
  if (problem === "signed-out" || problem === "gone") return withQuery("/account", { problem });
  return withQuery("/account/address", { step, problem });
}

/** Does what a button says, and gives the page to go to. */
async function act(ctx: Context, { press, email = "", code = "", token, form }: Query): Promise<string | undefined> {
  const [sessionId, language] = [await currentSessionId(), currentLanguage()];
  switch (press) {
    case "send-code": {
      const { problem } = await service.account.sendAddressCode(ctx, sessionId, { email, form }, language);
      if (problem) keepTyped(email);
      return toStep(problem && problem !== "no-more-codes" ? undefined : "code", problem);
    }
    case "resend-code":
      return toStep("code", (await service.account.sendAddressCode(ctx, sessionId, { form }, language)).problem);
    case "check-code": {
      const { problem } = await service.account.confirmNewAddress(ctx, sessionId, { typed: code, form }, language);
      if (problem) return toStep("code", problem);
      return (await service.account.addressView(ctx, sessionId))?.waiting ? "/account" : "/account?address=given";
    }
    case "stop": {
      const { problem } = await service.account.stopOwnChange(ctx, sessionId);
      return withQuery("/account", problem ? { problem } : { address: "stopped" });
    }
    case "stop-linked":
      await service.account.stopLinkedChange(ctx, linkTokenIn(token));
      return withQuery("/account/address/stop", { token: linkTokenIn(token), lang: chosenLanguage() });
    default:
      return undefined;
  }
}

export const POST = formHandler(async ({ ctx, form }) => {
  const location = await act(ctx, form);
  return location ? seeOther(location) : failurePage("refused", 400);
});

export const GET = onlyForms;
