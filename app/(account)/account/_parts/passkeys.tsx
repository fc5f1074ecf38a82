import type { ReactNode } from "react";
import { Facts } from "@/app/_components/forms.tsx";
import { PasskeyButton } from "@/app/_components/passkey-button.tsx";
import { formAction } from "@/app/_lib/language.ts";
import type { Overview } from "@/src/account/overview.ts";
import type { PasskeyItem } from "@/src/account/passkeys.ts";
import { type Catalogue, catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";
import { passkeyName } from "../../_lib/words.ts";
import { Ask } from "./buttons.tsx";
import { TellPasswordManager } from "./passkey-signals.tsx";

function reachOf({ company, answers, removal }: PasskeyItem): keyof Catalogue["account"]["passkeys"] {
  if (company === null) return "everyMeter";
  if (removal === "shut-out") return "perhapsAnothers";
  return answers ? "setUpThrough" : "onlySignsIn";
}

function StoredPasskey({ language, item }: { language: Language; item: PasskeyItem }): ReactNode {
  const text = catalogues[language].account.passkeys;
  const facts: [string, ReactNode][] = [[text.added, formatDate(language, item.registeredAt, true)]];
  if (item.removal === "remove")
    facts.push([text.lastUsed, item.lastUsedAt ? formatDate(language, item.lastUsedAt, true) : text.never]);
  if (item.name && item.provider) facts.unshift([text.provider, item.provider]);
  const about = { fields: { passkey: item.credentialId }, describedBy: item.credentialId };
  return (
    <div className="panel item">
      <h3 id={item.credentialId}>{passkeyName(language, item)}</h3>
      {item.openedThisSession && (
        <p>
          <span className="tag">{catalogues[language].address.passkeyInUse}</span>
        </p>
      )}
      <p className="note">{fill(text[reachOf(item)], { company: item.company ?? "" })}</p>
      {!item.isOwn && item.consentsAtStake > 0 && <p>{fill(text.ownConsents, { count: item.consentsAtStake })}</p>}
      <Facts facts={facts} />
      <div className="actions">
        {item.isOwn && (
          <Ask path="rename" {...about}>
            {text.rename}
          </Ask>
        )}
        <Ask path="remove" {...about}>
          {text.remove}
        </Ask>
      </div>
    </div>
  );
}

export function Passkeys({ language, overview }: { language: Language; overview: Overview }): ReactNode {
  const text = catalogues[language].account.passkeys;
  return (
    <section className="divided">
      <h2 id="passkeys">{text.heading}</h2>
      {overview.passkeys.length === 0 && <p>{text.none}</p>}
      {overview.passkeys.map((item) => (
        <StoredPasskey key={item.credentialId} language={language} item={item} />
      ))}
      {overview.mayAddPasskey && (
        <PasskeyButton
          language={language}
          ceremony="create"
          endpoint={formAction("/account/ceremony")}
          fields={{}}
          label={text.add}
          look="secondary"
          unavailable={text.unavailable}
        />
      )}
      <TellPasswordManager />
    </section>
  );
}
