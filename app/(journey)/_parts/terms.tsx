import type { ReactNode } from "react";
import { Facts } from "@/app/_components/forms.tsx";
import type { TermsSummary } from "@/src/access/terms.ts";
import type { Earlier } from "@/src/reidentification/journey/standing.ts";
import type { ShownHome } from "@/src/reidentification/journey/view.ts";
import { catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";
import { type Fact, listOf, meterFacts, type RequestProps } from "./request-facts.tsx";

/** `bdi` keeps a company's right-to-left marks from reordering our own words. */
function named(name: string, url: string | null): ReactNode {
  return url ? (
    <a href={url} rel="noreferrer">
      <bdi>{name}</bdi>
    </a>
  ) : (
    <bdi>{name}</bdi>
  );
}

export function earlierWords(language: Language, { until }: Earlier): string {
  const { earlierUntil, earlierNoEnd } = catalogues[language].request;
  return until ? fill(earlierUntil, { date: formatDate(language, until) }) : earlierNoEnd;
}

/** `home` is the customer's only one, for a request with no meter. */
type Props = RequestProps & { terms: TermsSummary; home?: ShownHome; earlier: Earlier | null };

/** Who, what, why and how long come first, and the rest of what is agreed follows in smaller type. */
export function Terms({ company, meters, home, earlier, terms, language }: Props): ReactNode {
  const { request, consent, homes } = catalogues[language];
  const words = consent.terms;
  const main: Fact[] = [
    [request.company, company],
    ...(home?.address ? [[homes.yours, home.address] satisfies Fact] : []),
    [words.data, listOf(terms.dataTypes.map((type) => consent.dataTypes[type]))],
    [words.purpose, terms.purpose],
    [words.until, terms.expiry ? formatDate(language, terms.expiry) : words.noEnd],
  ];
  const recipients = terms.recipients.map(({ name, role, url }) => (
    <>
      {named(name ?? words.unnamedRecipient, url)}
      {role && <bdi>{` (${role})`}</bdi>}
    </>
  ));
  const rest: Fact[] = [
    ...meterFacts(language, home?.meters ?? meters),
    [words.controllers, listOf(terms.controllers.map(({ name, url }) => named(name, url)))],
    ...(recipients.length > 0 ? [[words.recipients, listOf(recipients)] satisfies Fact] : []),
  ];
  return (
    <div className="panel request terms">
      {earlier && <p className="renewal">{`${request.renewal} ${earlierWords(language, earlier)}`}</p>}
      <Facts facts={main} />
      <div className="smaller">
        <Facts facts={rest} />
        {meters.length > 1 && <p>{request.onlyYours}</p>}
        {terms.notices.map(({ url, controller }, index) => (
          <p key={index}>{named(controller ? fill(request.noticeOf, { name: controller }) : request.notice, url)}</p>
        ))}
      </div>
    </div>
  );
}
