import type { ReactNode } from "react";
import { Button, Facts, Form } from "@/app/_components/forms.tsx";
import { PasskeyButton } from "@/app/_components/passkey-button.tsx";
import { currentLanguage, formAction } from "@/app/_lib/language.ts";
import type { AccessItem, MeterOverview, PasskeyItem, RequestItem } from "@/src/account/overview.ts";
import { catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";

const REQUESTS_SHOWN = 20;

export function passkeyName(language: Language, { name, provider }: PasskeyItem): string {
  return name ?? provider ?? catalogues[language].account.passkeys.unnamed;
}

export async function Meter({ meter }: { meter: MeterOverview }): Promise<ReactNode> {
  const language = await currentLanguage();
  const { account } = catalogues[language];
  const { access, passkeys, requests } = account;
  const headingId = `meter-${crypto.randomUUID()}`;
  return (
    <section className="divided">
      <h2 id={headingId}>{fill(account.meter, { meter: meter.lastFour })}</h2>
      {meter.isPast && <p className="note">{account.pastMeter}</p>}

      <h3>{access.heading}</h3>
      {meter.access.length === 0 && <p>{access.none}</p>}
      {meter.access.map((item) => (
        <Access key={item.ak} language={language} item={item} />
      ))}

      <h3>{passkeys.heading}</h3>
      {meter.passkeys.length === 0 && <p>{passkeys.none}</p>}
      {meter.passkeys.map((item) => (
        <StoredPasskey key={item.credentialId} language={language} item={item} />
      ))}
      {meter.enrolIr && (
        <PasskeyButton
          language={language}
          ceremony="create"
          endpoint={await formAction("/account/ceremony")}
          fields={{ ir: meter.enrolIr }}
          label={passkeys.add}
          look="secondary"
          describedBy={headingId}
          unavailable={passkeys.unsupported}
        />
      )}

      <h3>{requests.heading}</h3>
      {meter.requests.length === 0 ? (
        <p>{requests.none}</p>
      ) : (
        <History language={language} items={meter.requests.slice(0, REQUESTS_SHOWN)} />
      )}
      {meter.requests.length > REQUESTS_SHOWN && (
        <p className="note">{fill(requests.more, { count: REQUESTS_SHOWN })}</p>
      )}
    </section>
  );
}

function Access({ language, item }: { language: Language; item: AccessItem }): ReactNode {
  const { access: text, bases, dataTypes } = catalogues[language].account;
  const isActive = item.state === "ACTIVE";
  const end = item.revokedAt ?? item.expiry;
  const facts: [string, ReactNode][] = [
    [text.purpose, item.purpose],
    [text.data, item.dataTypes.map((type) => dataTypes[type]).join("; ")],
    [text.basis, bases[item.legalBasis]],
    [isActive ? text.until : text.ended, end ? formatDate(language, end) : text.noEnd],
  ];
  if (item.controller !== item.company) facts.push([text.controller, item.controller]);
  return (
    <div className="panel">
      <div className="titled">
        <h4 id={item.ak}>{item.company}</h4>
        <span className={isActive ? "tag good" : "tag"}>{text.states[item.state]}</span>
      </div>
      <Facts facts={facts} />
      {item.canWithdraw && (
        <div className="actions">
          <Form action="/account/withdraw" method="get" fields={{ ak: item.ak }}>
            <Button look="secondary" describedBy={item.ak}>
              {text.withdraw}
            </Button>
          </Form>
        </div>
      )}
      {isActive && !item.canWithdraw && (
        <p className="note">
          {text.notConsent} <a href={item.controllerUrl}>{fill(text.contact, { company: item.controller })}</a>
        </p>
      )}
    </div>
  );
}

function StoredPasskey({ language, item }: { language: Language; item: PasskeyItem }): ReactNode {
  const text = catalogues[language].account.passkeys;
  const facts: [string, ReactNode][] = [
    [text.added, formatDate(language, item.registeredAt)],
    [text.lastUsed, item.lastUsedAt ? formatDate(language, item.lastUsedAt, true) : text.never],
  ];
  if (item.name && item.provider) facts.unshift([text.provider, item.provider]);
  const fields = { passkey: item.credentialId };
  return (
    <div className="panel">
      <h4 id={item.credentialId}>{passkeyName(language, item)}</h4>
      <Facts facts={facts} />
      <div className="actions">
        <Form action="/account/rename" method="get" fields={fields}>
          <Button look="secondary" describedBy={item.credentialId}>
            {text.rename}
          </Button>
        </Form>
        <Form action="/account/remove" method="get" fields={fields}>
          <Button look="secondary" describedBy={item.credentialId}>
            {text.remove}
          </Button>
        </Form>
      </div>
    </div>
  );
}

function History({ language, items }: { language: Language; items: RequestItem[] }): ReactNode {
  const { methods, outcomes } = catalogues[language].account.requests;
  return (
    <ul className="history">
      {items.map(({ company, method, startedAt, outcome }, index) => (
        <li key={index}>
          <div className="titled">
            <strong>{company}</strong>
            <span className={outcome === "confirmed" ? "tag good" : "tag"}>{outcomes[outcome]}</span>
          </div>
          <p className="note">{`${methods[method]}, ${formatDate(language, startedAt, true)}`}</p>
        </li>
      ))}
    </ul>
  );
}
