import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { ProblemBanner } from "@/app/_components/banners.tsx";
import { Button, Form, type Look } from "@/app/_components/forms.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { takeTyped } from "@/app/_lib/cookies.ts";
import { currentLanguage, formAction } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { service, site } from "@/app/_lib/service.ts";
import { currentSessionId } from "@/app/(account)/_lib/session.ts";
import type { MeterOverview } from "@/src/account/overview.ts";
import { asProblem, catalogues, type Language, type Problem } from "@/src/text/index.ts";

export type Asked = { meter: MeterOverview; query: Query; language: Language; problem?: Problem; typed?: string };
export type Question = { heading: string; body: ReactNode; fields: Query; button: string; look: Look };

/** A page that asks one thing about something in the account. `ask` is offered each meter until it finds that thing. */
export function questionPage(ask: (asked: Asked) => Question | undefined): ReturnType<typeof page> {
  return page(async ({ ctx, query }) => {
    const overview = await service.account.overview(ctx, await currentSessionId());
    const [language, typed] = [await currentLanguage(), await takeTyped()];
    const problem = asProblem(query.problem);
    const question = overview?.meters.map((meter) => ask({ meter, query, language, problem, typed })).find(Boolean);
    if (!question) redirect(site().origin + withQuery("/account", { problem: overview ? "gone" : "signed-out" }));
    return (
      <Titled language={language} title={question.heading} hasProblem={problem !== undefined}>
        <ProblemBanner language={language} problem={problem} />
        <h1>{question.heading}</h1>
        <Form action={await formAction("/account/press")} fields={question.fields}>
          {question.body}
          <Button look={question.look}>{question.button}</Button>
        </Form>
        <a className="button quiet" href="/account">
          {catalogues[language].account.goBack}
        </a>
      </Titled>
    );
  });
}
