import type { ReactNode } from "react";
import { currentLanguage, linkIn } from "@/app/_lib/language.ts";
import { site } from "@/app/_lib/service.ts";
import { type Catalogue, catalogues, fill } from "../../src/text/index.ts";
import { Titled } from "./titled.tsx";

export function aboutPage(name: Exclude<keyof Catalogue["about"], "forCompanies">): ReactNode {
  const language = currentLanguage();
  const { about, back } = catalogues[language];
  const { heading, intro, sections } = about[name];
  return (
    <Titled language={language} title={heading}>
      <h1>{heading}</h1>
      <p className="lead">{fill(intro, site())}</p>
      {name === "home" && (
        <a className="button" href={linkIn(language, "/account")}>
          {back.account}
        </a>
      )}
      {sections.map((section) => (
        <section key={section.heading}>
          <h2>{section.heading}</h2>
          <ul>
            {section.points.map((point) => (
              <li key={point}>{fill(point, site())}</li>
            ))}
          </ul>
        </section>
      ))}
      {name === "home" && (
        <p className="divided">
          <a href="/docs">{about.forCompanies}</a>
        </p>
      )}
    </Titled>
  );
}
