import type { ReactNode } from "react";
import { DoneBanner } from "@/app/_components/banners.tsx";
import { Button, Form } from "@/app/_components/forms.tsx";
import { formAction } from "@/app/_lib/language.ts";
import type { Query } from "@/app/_lib/query.ts";
import { context, service } from "@/app/_lib/service.ts";
import { catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";
import { currentSessionId } from "../../_lib/session.ts";
import { wordsFor } from "../../_lib/words.ts";

/** A switch for each company's campaign mail. */
export async function CampaignMail({ language, query }: { language: Language; query: Query }): Promise<ReactNode> {
  const senders = await service.account.campaignSenders(context(), await currentSessionId());
  const text = catalogues[language].unsubscribe.account;
  const [action, done] = [formAction("/account/emails"), wordsFor(text.done, query.emails)];
  if (senders.length === 0 && !done) return null;
  return (
    <section className="divided">
      <h2 id="emails">{text.heading}</h2>
      <DoneBanner>{done}</DoneBanner>
      <p>{text.intro}</p>
      {senders.map(({ duid, company, stoppedAt }) => (
        <div key={duid} className="panel item">
          <h3 id={`emails-${duid}`}>{company}</h3>
          <p>{stoppedAt ? fill(text.isOff, { date: formatDate(language, stoppedAt) }) : text.isOn}</p>
          <Form action={action} fields={{ company: duid, turn: stoppedAt ? "on" : "off" }}>
            <Button look="secondary" describedBy={`emails-${duid}`}>
              {stoppedAt ? text.turnOn : text.turnOff}
            </Button>
          </Form>
        </div>
      ))}
    </section>
  );
}
