import type { ReactNode } from "react";
import { type Catalogue, catalogues, fill } from "../../src/text/index.ts";
import { currentVisit } from "../_lib/visit.ts";
import { Shell } from "./shell.tsx";

export async function aboutPage(name: Exclude<keyof Catalogue["about"], "forCompanies">): Promise<ReactNode> {
  const visit = await currentVisit();
  const language = visit.language();
  const { about, back } = catalogues[language];
  const { heading, intro, sections } = about[name];
  const { site } = visit;
  return (
    <Shell site={visit.site} language={language} title={heading}>
      <h1>{heading}</h1>
      <p className="lead">{fill(intro, site)}</p>
      {name === "home" && (
        <a className="button" href="/account">
          {back.account}
        </a>
      )}
      {sections.map((section) => (
        <section key={section.heading}>
          <h2>{section.heading}</h2>
          <ul>
            {section.points.map((point) => (
              <li key={point}>{fill(point, site)}</li>
            ))}
          </ul>
        </section>
      ))}
      {name === "home" && (
        <p className="divided">
          <a href="/docs">{about.forCompanies}</a>
        </p>
      )}
    </Shell>
  );
}
