import { Button, Form } from "@/app/_components/forms.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { chosenLanguage, currentLanguage, linkIn } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { withQuery } from "@/app/_lib/query.ts";
import { requestScope } from "@/app/_lib/service.ts";
import { catalogues, fill } from "@/src/text/index.ts";
import { currentKey, currentUnsubscribe } from "../../_lib/unsubscribe.ts";

/** Opening it changes nothing, since mail scanners open links. */
export default page(async () => {
  const view = await currentUnsubscribe();
  const language = currentLanguage(view?.language);
  const { unsubscribe: text, site } = catalogues[language];
  const heading = view ? (view.isStopped ? text.stoppedHeading : text.heading) : text.unknownHeading;
  if (!view) requestScope().response.setStatus(404);
  return (
    <Titled language={language} title={heading}>
      <h1>{heading}</h1>
      {view ? (
        <>
          <p>{fill(view.isStopped ? text.stopped : text.asks, { company: view.company })}</p>
          <p>{text.noConsentChanges}</p>
          <p>{text.stillSent}</p>
          {view.isStopped ? (
            <p>{text.backOn}</p>
          ) : (
            <Form action={withQuery("/unsubscribe", { key: currentKey(), lang: chosenLanguage() })}>
              <Button>{text.button}</Button>
            </Form>
          )}
        </>
      ) : (
        <p>{text.unknown}</p>
      )}
      <a className="button secondary" href={linkIn(language, "/account")}>
        {site.goToAccount}
      </a>
    </Titled>
  );
});
