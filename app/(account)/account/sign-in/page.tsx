import { redirect } from "next/navigation";
import { ProblemBanner } from "@/app/_components/banners.tsx";
import { Button, Form } from "@/app/_components/forms.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { ensureBrowserId } from "@/app/_lib/cookies.ts";
import { currentLanguage, formAction } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { withQuery } from "@/app/_lib/query.ts";
import { service, site } from "@/app/_lib/service.ts";
import { linkTokenIn } from "@/src/platform/links.ts";
import { catalogues, fill } from "@/src/text/index.ts";

export default page(async ({ ctx, query }) => {
  const [token, language] = [linkTokenIn(query.token), currentLanguage()];
  const email = await service.account.linkedAddress(ctx, token);
  if (!email) return redirect(site().origin + withQuery("/account", { problem: "link-expired", lang: query.lang }));
  ensureBrowserId();
  const text = catalogues[language].address.link;
  const problem = query.problem === "needs-cookies" ? query.problem : undefined;
  return (
    <Titled language={language} title={text.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <h1>{text.heading}</h1>
      <p>{fill(text.as, { email })}</p>
      <Form action={formAction("/account/sign-in/press")} fields={{ token }}>
        <Button>{text.button}</Button>
      </Form>
      <p className="note">{text.notYours}</p>
    </Titled>
  );
});
