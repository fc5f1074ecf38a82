import type { ReactNode } from "react";
import { Titled } from "@/app/_components/titled.tsx";
import { arrivalWords } from "@/src/access/arrival-words.ts";
import type { EndedView, ShownMeter } from "@/src/reidentification/journey/view.ts";
import { catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";
import { metersIn, RequestFacts } from "./request-facts.tsx";
import { earlierWords } from "./terms.tsx";

type Props = { view: EndedView; language: Language; accountUrl: string };

export function Ending({ view, language, accountUrl }: Props): ReactNode {
  const { endings, linkHeadings, ended, back } = catalogues[language];
  const { ending, company, confirmedAt, leftOut, consent, earlier, returnTo, contactUrl } = view;
  const forLinks: Partial<Record<typeof ending, string>> = view.isLink ? linkHeadings : {};
  const words = view.hasMovedOut
    ? ended.movedOut
    : { ...endings[ending], heading: forLinks[ending] ?? endings[ending].heading };
  const { heading } = words;
  const apart: [string, ShownMeter[]][] = [
    [ended.paused, consent?.paused ?? []],
    [ended.over, consent?.ended ?? []],
    [ended.leftOut, leftOut],
  ];
  const onward = returnTo ?? contactUrl;
  return (
    <Titled language={language} title={heading}>
      <h1>{heading}</h1>
      <p>{fill(words.body, { company, date: confirmedAt && formatDate(language, confirmedAt, true) })}</p>
      {ending === "confirmed" && view.askedConsent && <p>{ended.agreed}</p>}
      {consent && <p>{consent.active.length + consent.paused.length > 0 ? ended.consentStands : ended.consentOver}</p>}
      {consent && consent.paused.length > 0 && <p>{ended.whyPaused}</p>}
      {earlier && <p>{`${earlierWords(language, earlier)} ${ended.howToWithdraw}`}</p>}
      {view.arrival && arrivalWords(language, view.arrival).map((line) => <p key={line}>{line}</p>)}
      {ending === "used" && !view.askedConsent && <p>{fill(ended.confirmationStands, view)}</p>}
      {ending === "declined" && <p>{fill(view.meters.length > 0 ? ended.neverAsked : ended.neverTyped, view)}</p>}
      <RequestFacts
        {...view}
        language={language}
        meters={consent?.active ?? view.meters}
        more={apart
          .filter(([, meters]) => meters.length > 0)
          .map(([name, meters]) => [name, metersIn(language, meters)])}
      />
      {leftOut.length > 0 && <p>{fill(ended.whyLeftOut, view)}</p>}
      {onward && (
        <a className="button" href={onward}>
          {fill(returnTo && confirmedAt ? back.continueTo : back.goTo, view)}
        </a>
      )}
      {returnTo && contactUrl && (
        <p>
          <a href={contactUrl}>{fill(back.contact, view)}</a>
        </p>
      )}
      <p>
        <a href={accountUrl}>{back.account}</a>
      </p>
    </Titled>
  );
}
