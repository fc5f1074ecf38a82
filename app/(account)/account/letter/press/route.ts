import { keepTyped } from "@/app/_lib/cookies.ts";
import { failurePage, formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import type { Query } from "@/app/_lib/query.ts";
import { service } from "@/app/_lib/service.ts";
import type { Visitor } from "@/src/account/letter-asks.ts";
import { readLetterCode } from "@/src/letters/codes.ts";
import type { Context } from "@/src/platform/context.ts";
import { homePathOf, openPostcode, pathFor, sealPostcode, visitorIn } from "../../../_lib/letters.ts";
import { customerAuth } from "../../../_lib/session.ts";

/** Does what a button says, and gives the page to go to. Each page sends back anyone whose session or request has ended. */
type Button = (ctx: Context, visitor: Visitor, form: Query) => Promise<string>;

const buttons: Record<string, Button> = {
  async find(ctx, visitor, { postcode = "" }) {
    const asker = await service.account.askerOf(ctx, visitor);
    const found = asker && (await service.account.findHomes(ctx, asker, postcode));
    if (found && !found.problem) return pathFor(visitor, "/account/home", { at: sealPostcode(found.postcode) });
    keepTyped(postcode);
    return pathFor(visitor, "/account/home", { problem: found?.problem });
  },
  choose: async (_, visitor, { at, home }) =>
    pathFor(visitor, "/account/home", { at, home, problem: home ? undefined : "choose-address" }),
  async post(ctx, visitor, { meter, at, home = "", day = "", month = "", year = "" }) {
    const wanted = meter ? { meter } : { postcode: openPostcode(at) ?? "", home };
    const { problem } = await service.account.postCode(ctx, visitor, wanted, { day, month, year });
    if (!problem) return pathFor(visitor, "/account/posted");
    keepTyped(String(new URLSearchParams({ day, month, year })));
    return pathFor(
      visitor,
      meter ? "/account/prove" : "/account/home",
      meter ? { meter, problem } : { at, home, problem },
    );
  },
  async switch(_, __, { code }) {
    await customerAuth.signOut();
    return pathFor({}, "/account/letter", { code });
  },
  async enter(ctx, visitor, { code = "", form }) {
    const { problem, link, hasMissedRequest } = await service.account.enterLetterCode(ctx, visitor, code, form);
    if (!problem) return homePathOf({ link }, { proved: hasMissedRequest ? "late" : "1" });
    // The code outlasts their session or request, so it is held while they sign in.
    if (problem === "signed-out") return pathFor({}, "/account/letter", { code: readLetterCode(code) });
    keepTyped(code);
    return pathFor(visitor, "/account/letter", { problem });
  },
};

export const POST = formHandler(async ({ ctx, form }) => {
  const button = Object.hasOwn(buttons, form.press ?? "") ? buttons[form.press ?? ""] : undefined;
  return button ? seeOther(await button(ctx, await visitorIn(form), form)) : failurePage("refused", 400);
});

export const GET = onlyForms;
