// Where someone who was named as a housemate names that person back. Nothing changes without a POST.

import { Button, Facts, Form } from "@/app/_components/forms.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { currentLanguage, formAction, linkIn } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { requestScope } from "@/app/_lib/service.ts";
import { linkTokenIn } from "@/src/platform/links.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { currentInvitation } from "../../_lib/notice.ts";
import { addressLine, meterTitle } from "../../_lib/words.ts";
import { OperatorHelp } from "../../_parts/operator-help.tsx";

export default page(async ({ query }) => {
  const view = await currentInvitation();
  const language = currentLanguage(view?.language);
  const { invitation: text, endings, question, account } = catalogues[language].occupancy;
  if (!view) requestScope().response.setStatus(404);
  const { heading, body } = view ? text.states[view.state] : endings.unknown;
  const facts: [string, string][] = view ? [[question.meter, meterTitle(language, view.meter)]] : [];
  if (view?.home) facts.push([question.home, addressLine(view.home)]);
  const action = formAction("/occupancy/housemate/answer");
  const invitation = linkTokenIn(query.invitation);
  return (
    <Titled language={language} title={heading}>
      <h1>{heading}</h1>
      <p>{fill(body, { email: view?.namer })}</p>
      {view && (
        <div className="panel">
          <Facts facts={facts} />
        </div>
      )}
      {view?.state === "open" ? (
        <>
          <Form action={action} fields={{ invitation, answer: "yes" }}>
            <Button>{text.yes}</Button>
          </Form>
          <Form action={action} fields={{ invitation, answer: "no" }}>
            <Button look="secondary">{text.no}</Button>
          </Form>
        </>
      ) : (
        <a className="button secondary" href={linkIn(language, "/account")}>
          {account}
        </a>
      )}
      <OperatorHelp language={language} />
    </Titled>
  );
});
