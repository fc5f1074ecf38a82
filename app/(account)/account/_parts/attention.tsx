import type { ReactNode } from "react";
import { withQuery } from "@/app/_lib/query.ts";
import { site } from "@/app/_lib/service.ts";
import type { MeterView } from "@/src/account/meters.ts";
import { catalogues, fill, formatDate, type Language } from "@/src/text/index.ts";
import { meterTitle } from "../../_lib/words.ts";
import { anchorOf } from "./meter.tsx";

function mattersAt(language: Language, { household, access }: MeterView): ReactNode[] {
  const { account, occupancy } = catalogues[language];
  const text = account.attention;
  const paused = access.filter(({ pause }) => pause);
  const companies = [...new Set(paused.map(({ company }) => company))].join(", ");
  const lines = [
    ...(paused.length > 0 ? [fill(text.paused, { companies })] : []),
    ...(household?.objects ? [fill(text.objects, site())] : []),
    ...(household?.hasAsked ? [fill(occupancy.stillHere.asked, site())] : []),
    ...(household?.namedBy ?? []).map((email) => fill(occupancy.housemate.invited, { email })),
  ];
  return [
    ...(household?.openNotices ?? []).map(({ id, kind, expiresAt }) => (
      <div key={id}>
        <p>{fill(text.notice[kind], { date: formatDate(language, expiresAt, true) })}</p>
        <a className="button" href={withQuery("/occupancy", { own: id })}>
          {occupancy.email.button}
        </a>
      </div>
    )),
    ...lines.map((line) => <p key={line}>{line}</p>),
  ];
}

/** What is waiting for the customer, or for someone else, at the meters on this page. Nothing if all is well. */
export function Attention({ language, meters }: { language: Language; meters: MeterView[] }): ReactNode {
  const waiting = meters
    .map((meter) => ({ meter, matters: mattersAt(language, meter) }))
    .filter(({ matters }) => matters.length > 0);
  if (waiting.length === 0) return null;
  return (
    <section className="attention" aria-labelledby="attention">
      <h2 id="attention">{catalogues[language].account.attention.heading}</h2>
      {waiting.map(({ meter, matters }) => (
        <div key={meter.key}>
          <h3>
            <a href={`#${anchorOf(meter)}`}>{meterTitle(language, meter.name)}</a>
          </h3>
          {matters}
        </div>
      ))}
    </section>
  );
}
