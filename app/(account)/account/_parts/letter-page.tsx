import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { faultIn, ProblemBanner } from "@/app/_components/banners.tsx";
import { Button, Form } from "@/app/_components/forms.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { takeTyped } from "@/app/_lib/cookies.ts";
import { currentLanguage, formAction } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import type { Query } from "@/app/_lib/query.ts";
import { service, site } from "@/app/_lib/service.ts";
import type { Asker, Visitor } from "@/src/account/letter-asks.ts";
import type { Context } from "@/src/platform/context.ts";
import { asProblem, catalogues, fill, type Language, type Problem } from "@/src/text/index.ts";
import { homePathOf, visitorIn } from "../../_lib/letters.ts";

export type Call = {
  ctx: Context;
  query: Query;
  language: Language;
  problem?: Problem;
  visitor: Visitor;
  asker: Asker;
};
type Drawn = { heading: string; body: ReactNode };

/** A page about a letter, in the account or on the way from a landing. `render` gives nothing if its subject has gone. */
export function letterPage(
  render: (call: Call) => Promise<Drawn | undefined>,
  signedOut?: (query: Query) => ReactNode,
): ReturnType<typeof page> {
  return page(async ({ ctx, query }) => {
    const [visitor, language, problem] = [await visitorIn(query), currentLanguage(), asProblem(query.problem)];
    const isLink = visitor.link !== undefined;
    const back = (more?: Query): string => site().origin + homePathOf(visitor, more);
    if (!(await service.account.offersLetters(ctx))) return redirect(back());
    const asker = await service.account.askerOf(ctx, visitor);
    if (!asker && !isLink && signedOut) return signedOut(query);
    const drawn = asker && (await render({ ctx, query, language, problem, visitor, asker }));
    if (!drawn) return redirect(back(isLink ? {} : { problem: visitor.sessionId ? "gone" : "signed-out" }));
    return (
      <Titled language={language} title={drawn.heading} hasProblem={problem !== undefined}>
        <ProblemBanner language={language} problem={problem} />
        <h1>{drawn.heading}</h1>
        {drawn.body}
        <a className="button quiet" href={back()}>
          {catalogues[language].account.goBack}
        </a>
      </Titled>
    );
  });
}

type FormProps = { call: Call; press: string; fields?: Query; children: ReactNode };

export function LetterForm({ call: { visitor }, press, fields, children }: FormProps): ReactNode {
  const sent = { ...fields, ...(visitor.link && { token: visitor.link }), press, form: crypto.randomUUID() };
  return (
    <Form action={formAction("/account/letter/press")} fields={sent}>
      {children}
    </Form>
  );
}

/** `date` fills it in, unless what they typed has just been refused. */
export function DateForm({ call, fields, date }: { call: Call; fields: Query; date?: string | null }): ReactNode {
  const { language, problem } = call;
  const text = catalogues[language].letters.date;
  const [year, month, day] = date?.split("-").map((part) => String(Number(part))) ?? [];
  const typed = problem && takeTyped();
  const values: Query = typed ? Object.fromEntries(new URLSearchParams(typed)) : { day, month, year };
  const fault = faultIn("day", language, problem);
  return (
    <LetterForm call={call} press="post" fields={fields}>
      <fieldset className="date" aria-describedby={`${fault ? "problem-text " : ""}date-hint`}>
        <legend>{text.legend}</legend>
        <p id="date-hint" className="note">
          {date && !typed ? text.filled : text.hint}
        </p>
        {(["day", "month", "year"] as const).map((name) => (
          <div key={name} className="field">
            <label htmlFor={name}>{text[name]}</label>
            <input
              id={name}
              name={name}
              type="text"
              inputMode="numeric"
              autoComplete="off"
              required
              defaultValue={values[name]}
              aria-invalid={fault ? true : undefined}
            />
          </div>
        ))}
      </fieldset>
      <p>{text.next}</p>
      <Button>{text.post}</Button>
    </LetterForm>
  );
}

export function Unlisted({ language }: { language: Language }): ReactNode {
  const { letters, occupancy } = catalogues[language];
  const { operator, contactUrl } = site();
  return (
    <section className="divided">
      <h2>{letters.unlisted.heading}</h2>
      <p>{letters.unlisted.body}</p>
      {contactUrl && (
        <p>
          <a href={contactUrl}>{fill(occupancy.contact, { operator })}</a>
        </p>
      )}
    </section>
  );
}
