import type { ReactNode } from "react";
import type { RequestItem } from "@/src/account/requests.ts";
import { catalogues, formatDate, type Language } from "@/src/text/index.ts";
import { meterTitle } from "../../_lib/words.ts";

export function Requests({ language, items }: { language: Language; items: RequestItem[] }): ReactNode {
  const { none, methods, outcomes } = catalogues[language].account.requests;
  if (items.length === 0) return <p>{none}</p>;
  return (
    <ul className="history">
      {items.map(({ company, meter, way, startedAt, outcome }, index) => (
        <li key={index}>
          <div className="titled">
            <strong>{company}</strong>
            <span className={outcome === "confirmed" ? "tag good" : "tag"}>{outcomes[outcome]}</span>
          </div>
          <p className="note">{`${meter ? `${meterTitle(language, meter)}. ` : ""}${methods[way]}, ${formatDate(language, startedAt, true)}`}</p>
        </li>
      ))}
    </ul>
  );
}
