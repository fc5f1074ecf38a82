// The notice's page. Its first buttons only lead to a second page, and nothing changes without a POST.
import type { ReactNode } from "react";
import { ProblemBanner } from "@/app/_components/banners.tsx";
import { Button, Facts, Form } from "@/app/_components/forms.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { chosenLanguage, currentLanguage, formAction, linkIn } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { requestScope, service, site } from "@/app/_lib/service.ts";
import type { OtherMeter } from "@/src/account/moving-out.ts";
import { asProblem, catalogues, fill, formatDate, type Language, type Problem } from "@/src/text/index.ts";
import { currentNotice, noticeLinkIn, noticeQuery } from "../_lib/notice.ts";
import { addressLine, meterTitle, noticeEnding } from "../_lib/words.ts";
import { HousemateField } from "../_parts/housemate-field.tsx";
import { OperatorHelp } from "../_parts/operator-help.tsx";
import { OtherMeters } from "../_parts/other-meters.tsx";

/** `here` is the query of the notice's first page, and `action` takes its answer. */
type Props = { language: Language; here: Query; action: string; problem?: Problem; others: OtherMeter[] };
type Step = { heading: string; intro: string[]; controls: ReactNode };

type ChoiceProps = { props: Props; label: string; hint?: string } & ({ answer: string } | { step: string });

function Choice({ props: { here, action }, label, hint, ...leadsTo }: ChoiceProps): ReactNode {
  const id = `${Object.values(leadsTo)[0]}-hint`;
  const form = "step" in leadsTo ? ({ action: "/occupancy", method: "get" } as const) : { action };
  return (
    <div className="choice">
      <Form {...form} fields={{ ...here, ...leadsTo }}>
        <Button look="secondary" describedBy={hint && id}>
          {label}
        </Button>
      </Form>
      {hint && (
        <p id={id} className="note">
          {fill(hint, site())}
        </p>
      )}
    </div>
  );
}

function GoBack({ language, here }: Props): ReactNode {
  return (
    <a className="button quiet" href={withQuery("/occupancy", here)}>
      {catalogues[language].account.goBack}
    </a>
  );
}

function askWhoLivesThere(props: Props): Step {
  const { question, movedOut, housemate } = catalogues[props.language].occupancy;
  const controls = (
    <>
      <Choice props={props} step="moved-out" label={movedOut.button} hint={question.movedOutHint} />
      <Choice props={props} step="housemate" label={housemate.button} hint={question.housemateHint} />
      <Choice props={props} answer="nobody-else" label={question.object} hint={question.objectHint} />
      <p>{question.once}</p>
    </>
  );
  return { heading: question.heading, intro: [question.intro], controls };
}

function askAboutPasskey(props: Props): Step {
  const { question, passkey } = catalogues[props.language].occupancy;
  const controls = (
    <>
      <Choice props={props} answer="was-me" label={passkey.me} />
      <Choice props={props} answer="not-me" label={passkey.notMe} hint={passkey.notMeHint} />
      <p>{question.once}</p>
    </>
  );
  return { heading: passkey.heading, intro: [passkey.intro], controls };
}

function confirmMoveOut(props: Props): Step {
  const { heading, body, confirm } = catalogues[props.language].occupancy.movedOut;
  const controls = (
    <>
      <Form action={props.action} fields={{ ...props.here, answer: "moved-out" }}>
        <OtherMeters language={props.language} meters={props.others} />
        <Button look="danger">{confirm}</Button>
      </Form>
      <GoBack {...props} />
    </>
  );
  return { heading, intro: body, controls };
}

function askForHousemate(props: Props): Step {
  const { heading, body, noticeBody, submit } = catalogues[props.language].occupancy.housemate;
  const controls = (
    <>
      <Form action={props.action} fields={{ ...props.here, answer: "housemate" }}>
        <HousemateField language={props.language} problem={props.problem} />
        <Button>{submit}</Button>
      </Form>
      <GoBack {...props} />
    </>
  );
  return { heading, intro: [body, noticeBody], controls };
}

function openStep(kind: "person" | "passkey", step: string | undefined, props: Props): Step {
  if (kind === "passkey") return askAboutPasskey(props);
  if (step === "moved-out") return confirmMoveOut(props);
  return step === "housemate" ? askForHousemate(props) : askWhoLivesThere(props);
}

export default page(async ({ ctx, query }) => {
  const notice = await currentNotice();
  const language = currentLanguage(notice?.language);
  const text = catalogues[language].occupancy;
  const isOpen = notice?.state === "open";
  if (!notice) requestScope().response.setStatus(404);

  const lang = chosenLanguage();
  const here = { ...noticeQuery(query), ...(lang && { lang }) };
  const problem = isOpen ? asProblem(query.problem) : undefined;
  const isLeaving = isOpen && query.step === "moved-out";
  const others = isLeaving ? await service.account.otherMetersOfNotice(ctx, await noticeLinkIn(query)) : [];
  const toAccount = (
    <a className="button secondary" href={linkIn(language, "/account")}>
      {text.account}
    </a>
  );
  const { heading, intro, controls } = isOpen
    ? openStep(notice.kind, query.step, {
        language,
        here,
        problem,
        others,
        action: formAction("/occupancy/answer"),
      })
    : { ...noticeEnding(language, notice, site()), controls: toAccount };

  const facts: [string, string][] = [];
  if (notice) facts.push([text.question.meter, meterTitle(language, { fuel: notice.fuel, lastFour: notice.meter })]);
  if (notice?.home) facts.push([text.question.home, addressLine(notice.home)]);
  if (isOpen) facts.push([text.question.answerBy, formatDate(language, notice.expiresAt, true)]);
  return (
    <Titled language={language} title={heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <h1>{heading}</h1>
      {intro.map((paragraph) => (
        <p key={paragraph}>{paragraph}</p>
      ))}
      {notice && (
        <div className="panel">
          <Facts facts={facts} />
        </div>
      )}
      {controls}
      <OperatorHelp language={language} />
    </Titled>
  );
});
