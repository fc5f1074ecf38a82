import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { ProblemBanner } from "@/app/_components/banners.tsx";
import { Button, Form, type Look } from "@/app/_components/forms.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { currentLanguage } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { service, site } from "@/app/_lib/service.ts";
import type { MeterView } from "@/src/account/meters.ts";
import type { Context } from "@/src/platform/context.ts";
import { asProblem, catalogues, type Language, type Problem } from "@/src/text/index.ts";
import { currentSessionId } from "../../_lib/session.ts";
import { addressLine, meterTitle } from "../../_lib/words.ts";
import { OperatorHelp } from "../../_parts/operator-help.tsx";
import { accountForm } from "./buttons.tsx";

type Call = { ctx: Context; sessionId: string; query: Query; language: Language; problem?: Problem };
type Page = ReturnType<typeof page>;

export type Question = {
  heading: string;
  meter?: MeterView;
  body: ReactNode;
  press: string;
  fields: Query;
  button: string;
  look?: Look;
  showsOperator?: boolean;
};

/** A page under the account's own. `render` gives nothing if what it is about is not in the account. */
export function accountPage(render: (call: Call) => Promise<ReactNode>): Page {
  return page(async ({ ctx, query }) => {
    const [sessionId, language] = [await currentSessionId(), currentLanguage()];
    const drawn = sessionId && (await render({ ctx, sessionId, query, language, problem: asProblem(query.problem) }));
    return drawn || redirect(site().origin + withQuery("/account", { problem: sessionId ? "gone" : "signed-out" }));
  });
}

export function BackLink({ language }: { language: Language }): ReactNode {
  return (
    <a className="button quiet" href="/account">
      {catalogues[language].account.goBack}
    </a>
  );
}

/** A page that asks one thing about something in the account. Back leads here once it is `done`, which is no problem. */
export function questionPage(ask: (call: Call) => Promise<Question | "done" | undefined>): Page {
  return accountPage(async (call) => {
    const question = await ask(call);
    if (question === "done") return redirect(`${site().origin}/account`);
    if (!question) return undefined;
    const { language, problem } = call;
    const { heading, meter } = question;
    return (
      <Titled language={language} title={heading} hasProblem={problem !== undefined}>
        <ProblemBanner language={language} problem={problem} />
        <h1>{heading}</h1>
        {meter && (
          <p className="panel">
            <strong>{meterTitle(language, meter.name)}</strong>
            {meter.address && <br />}
            {meter.address && addressLine(meter.address)}
          </p>
        )}
        <Form {...accountForm(question.press, question.fields)}>
          {question.body}
          <Button look={question.look}>{question.button}</Button>
        </Form>
        <BackLink language={language} />
        {question.showsOperator && <OperatorHelp language={language} />}
      </Titled>
    );
  });
}

type Household = NonNullable<MeterView["household"]>;
type Asked = (Omit<Question, "fields"> & { fields?: Query }) | undefined;

/** The same, about who lives at a meter. */
export function householdPage(
  ask: (household: Household, call: Call, meter: MeterView) => Asked | Promise<Asked>,
): Page {
  return questionPage(async (call) => {
    const meter = (await service.account.meterPage(call.ctx, call.sessionId, call.query.meter ?? ""))?.meter;
    if (!meter?.household) return undefined;
    const question = await ask(meter.household, call, meter);
    if (!question) return "done";
    return { ...question, meter, fields: { ...question.fields, meter: meter.key }, showsOperator: true };
  });
}
