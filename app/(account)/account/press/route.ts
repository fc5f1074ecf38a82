import { browserId, keepTyped } from "@/app/_lib/cookies.ts";
import { failurePage, formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import { chosenLanguage, currentLanguage } from "@/app/_lib/language.ts";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import type { Context } from "@/src/platform/context.ts";
import type { Catalogue, Problem } from "@/src/text/index.ts";
import { currentSessionId, customerAuth } from "../../_lib/session.ts";

type Done = keyof Catalogue["account"]["done"] | keyof Catalogue["account"]["signedOut"];

/** Does what a button says, and gives the page to go to. */
type Button = (call: {
  ctx: Context;
  sessionId: string | undefined;
  form: Query;
  fields: URLSearchParams;
}) => Promise<string>;

function report({ problem }: { problem?: Problem }, done: Done): string {
  return withQuery("/account", problem ? { problem } : { done });
}

/** A refused field goes back to its own page, with what was typed. */
function reportField(result: { problem?: Problem }, done: Done, path: string, query: Query, typed: string): string {
  const { problem } = result;
  if (!problem || problem === "gone" || problem === "signed-out") return report(result, done);
  keepTyped(typed);
  return withQuery(path, { ...query, problem });
}

async function sendCode(ctx: Context, email: string | undefined, form: string | undefined): Promise<string> {
  const browser = browserId();
  if (!browser) return withQuery("/account", { problem: "needs-cookies", lang: chosenLanguage() });
  const { problem } = await service.account.sendSignInCode(ctx, browser, { email, form }, currentLanguage());
  // At the mail limit the code's page explains, since the codes already sent will do.
  if (!problem || problem === "too-many-emails") return "/account?step=code";
  if (email === undefined) return withQuery("/account", { step: "code", problem });
  keepTyped(email);
  return withQuery("/account", { problem });
}

const buttons: Record<string, Button> = {
  "send-code": ({ ctx, form }) => sendCode(ctx, form.email ?? "", form.form),
  "resend-code": ({ ctx, form }) => sendCode(ctx, undefined, form.form),
  async "send-claim-code"({ ctx, sessionId, form }) {
    const { problem } = await service.account.sendClaimCode(ctx, sessionId, currentLanguage(), form.form);
    return withQuery((await service.account.awaitedClaim(ctx, sessionId)) ? "/account/claim" : "/account", { problem });
  },
  async claim({ ctx, sessionId, form }) {
    const result = await service.account.claimPasskey(ctx, sessionId, form.code ?? "", form.form);
    if (!result.problem || result.problem === "signed-out") return report(result, "claimed");
    const mayRetry = result.problem !== "gone" && (await service.account.awaitedClaim(ctx, sessionId));
    return mayRetry ? withQuery("/account/claim", result) : withQuery("/account", { problem: "claim-failed" });
  },
  async withdraw({ ctx, sessionId, form }) {
    const result = await service.account.withdraw(ctx, sessionId, form.ak ?? "");
    if (result.hadEnded) return report(result, "already-ended");
    return report(result, result.told ? "withdrawn" : "withdrawn-untold");
  },
  async remove({ ctx, sessionId, form }) {
    const result = await service.account.remove(ctx, sessionId, form.passkey ?? "", form.form);
    // The form says which it was, since the second tap of a double tap finds no passkey to ask about.
    return report(result, form.removal === "shut-out" ? "shut-out" : "removed");
  },
  async rename({ ctx, sessionId, form: { passkey = "", name = "" } }) {
    const result = await service.account.rename(ctx, sessionId, passkey, name);
    return reportField(result, "renamed", "/account/rename", { passkey }, name);
  },
  "moved-out": async ({ ctx, sessionId, form, fields }) =>
    report(await service.account.reportMoveOut(ctx, sessionId, form.meter ?? "", fields.getAll("also")), "moved-out"),
  async housemate({ ctx, sessionId, form: { meter = "", email = "" } }) {
    const result = await service.account.reportHousemate(ctx, sessionId, meter, email);
    return reportField(result, "named", "/account/housemate", { meter }, email);
  },
  "take-back": async ({ ctx, sessionId, form }) =>
    report(await service.account.retractHousemate(ctx, sessionId, form.naming ?? ""), "unnamed"),
  "still-here": async ({ ctx, sessionId, form }) =>
    report(await service.account.reportStillHere(ctx, sessionId, form.meter ?? ""), "look-asked"),
  async "sign-out"() {
    await customerAuth.signOut();
    return report({}, "signed-out");
  },
  async "sign-out-everywhere"({ ctx, sessionId, form }) {
    const result = await service.account.signOutEverywhere(ctx, sessionId, form.form);
    await customerAuth.signOut();
    return report(result, "signed-out-everywhere");
  },
};

/** The account's buttons, but for the sign-in's "Continue", which posts to next-auth. */
export const POST = formHandler(async ({ ctx, form, fields }) => {
  const button = Object.hasOwn(buttons, form.press ?? "") ? buttons[form.press ?? ""] : undefined;
  return button
    ? seeOther(await button({ ctx, form, fields, sessionId: await currentSessionId() }))
    : failurePage("refused", 400);
});

export const GET = onlyForms;
