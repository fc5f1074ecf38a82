import type { ReactNode } from "react";
import { Facts } from "@/app/_components/forms.tsx";
import { site } from "@/app/_lib/service.ts";
import type { CustomerAccess, OthersAccess } from "@/src/access/customer-access.ts";
import { isConsent, leadController, summaryOf, type Terms } from "@/src/access/terms.ts";
import { type Catalogue, catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";

import { Ask } from "./buttons.tsx";

type Props = { language: Language; item: CustomerAccess };
type Headed = { Heading: "h3" | "h4" };

function TermFacts({ language, terms, company }: { language: Language; terms: Terms; company: string }): ReactNode {
  const { consent, account } = catalogues[language];
  const text = consent.terms;
  const { purpose, dataTypes, expiry, controllers, recipients } = summaryOf(terms);
  const facts: [string, ReactNode][] = [
    [text.purpose, purpose],
    [text.data, dataTypes.map((type) => consent.dataTypes[type]).join("; ")],
    [text.until, expiry ? formatDate(language, expiry) : text.noEnd],
  ];
  if (controllers.some(({ name }) => name !== company))
    facts.push([text.controllers, controllers.map(({ name }) => name).join("; ")]);
  if (recipients.length > 0)
    facts.push([text.recipients, recipients.map(({ name }) => name ?? text.unnamedRecipient).join("; ")]);
  facts.push([account.access.basis, account.bases[terms.processing["legal-basis"]]]);
  return <Facts facts={facts} />;
}

function NoticeLinks({ language, terms }: { language: Language; terms: Terms }): ReactNode {
  const { notice } = catalogues[language].consent.terms;
  return summaryOf(terms).notices.map(({ url, controller }, index) => (
    <span key={index}>
      {" "}
      <a href={url}>{controller ? `${notice}: ${controller}` : notice}</a>
    </span>
  ));
}

/** What the customer agreed to on our page, where the company has changed it since. */
function Changes({ language, item }: Props): ReactNode {
  const { agreed, changes, narrowed, company } = item;
  if (!agreed || (changes.length === 0 && !narrowed)) return null;
  const { account, consent } = catalogues[language];
  const isWider = changes.length > 0;
  return (
    <div className={isWider ? "changed" : undefined}>
      <p className={isWider ? undefined : "note"}>
        {fill(isWider ? account.access.changed : account.access.narrowed, item)}
      </p>
      {isWider && (
        <ul>
          {changes.map((change) => (
            <li key={change}>{consent.mail.widened.changes[change]}</li>
          ))}
        </ul>
      )}
      <details open={isWider}>
        <summary>{fill(account.access.agreedOn, { date: formatDate(language, agreed.at) })}</summary>
        <TermFacts language={language} terms={agreed.terms} company={company} />
        <NoticeLinks language={language} terms={agreed.terms} />
      </details>
    </div>
  );
}

function Readings({ language, item: { dataFrom, lastCoveredOn } }: Props): ReactNode {
  const text = catalogues[language].account.access;
  const say = (words: string, day: string | null): string[] =>
    day ? [fill(words, { date: formatDate(language, new Date(day)) })] : [];
  const said = [...say(text.dataFrom, dataFrom), ...say(text.lastCovered, lastCoveredOn)];
  return said.length > 0 && <p className="note">{said.join(" ")}</p>;
}

function stateOf({ state, endedBy, pause }: CustomerAccess): keyof Catalogue["account"]["access"]["states"] {
  if (pause) return "paused";
  if (state !== "REVOKED") return state === "ACTIVE" ? "active" : "expired";
  if (endedBy === "customer-withdrawal" || endedBy === "moved-out" || endedBy === "passkey-removed") return "withdrawn";
  return endedBy === "company" ? "revoked" : "ended";
}

function Title({ language, item, Heading }: Props & Headed): ReactNode {
  return (
    <div className="titled">
      <Heading id={item.ak}>{item.company}</Heading>
      <span className={stateOf(item) === "active" ? "tag good" : "tag"}>
        {catalogues[language].account.access.states[stateOf(item)]}
      </span>
    </div>
  );
}

function EndedAccess({ language, item, Heading }: Props & Headed): ReactNode {
  const end = item.revokedAt ?? item.expiry ?? item.createdAt;
  return (
    <div className="panel item ended">
      <Title language={language} item={item} Heading={Heading} />
      <p className="note">{item.terms.processing.purpose}</p>
      <details>
        <summary>{fill(catalogues[language].account.access.endedOn, { date: formatDate(language, end) })}</summary>
        <TermFacts language={language} terms={item.terms} company={item.company} />
        <Readings language={language} item={item} />
        <Changes language={language} item={item} />
      </details>
    </div>
  );
}

export function Access({ language, item, Heading }: Props & Headed): ReactNode {
  if (item.state !== "ACTIVE") return <EndedAccess language={language} item={item} Heading={Heading} />;
  const text = catalogues[language].account.access;
  const controller = leadController(item.terms);
  return (
    <div className="panel item">
      <Title language={language} item={item} Heading={Heading} />
      {item.pause && (
        <p className="paused">
          {fill(text.pauses[item.pause.cause], {
            ...site(),
            company: item.company,
            date: item.pause.until && formatDate(language, item.pause.until, true),
          })}
        </p>
      )}
      <TermFacts language={language} terms={item.terms} company={item.company} />
      <Readings language={language} item={item} />
      {isConsent(item.legalBasis) && (
        <p className="note">
          {text.confirmed[item.customerConfirmed]}
          <NoticeLinks language={language} terms={item.terms} />
        </p>
      )}
      <Changes language={language} item={item} />
      {item.canWithdraw ? (
        <div className="actions">
          <Ask path="withdraw" fields={{ ak: item.ak }} describedBy={item.ak}>
            {text.withdraw}
          </Ask>
        </div>
      ) : (
        <p className="note">
          {text.notConsent} <a href={controller["contact-url"]}>{fill(text.contact, { company: controller.name })}</a>
        </p>
      )}
    </div>
  );
}

export function AccessWithoutConsent({
  language,
  item,
  Heading,
}: { language: Language; item: OthersAccess } & Headed): ReactNode {
  const { account, consent } = catalogues[language];
  return (
    <div className="panel item">
      <div className="titled">
        <Heading>{item.company}</Heading>
      </div>
      <Facts
        facts={[
          [consent.terms.data, item.dataTypes.map((type) => consent.dataTypes[type]).join("; ")],
          [account.access.basis, account.bases[item.legalBasis]],
        ]}
      />
      <p className="note">{fill(account.access.inAnothersName, item)}</p>
    </div>
  );
}
