import { formHandler, onlyForms, seeOther } from "@/app/_lib/handlers.ts";
import { chosenLanguage } from "@/app/_lib/language.ts";
import { withQuery } from "@/app/_lib/query.ts";
import { linkTokenIn } from "@/src/platform/links.ts";
import { customerAuth } from "../../../_lib/session.ts";

export const POST = formHandler(async ({ form }) => {
  const token = linkTokenIn(form.token);
  const { problem } = await customerAuth.signIn("link", { token });
  if (problem !== "needs-cookies") return seeOther(withQuery("/account", { problem }));
  return seeOther(withQuery("/account/sign-in", { token, problem, lang: chosenLanguage() }));
});

export const GET = onlyForms;
