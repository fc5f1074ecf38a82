import type { ReactNode } from "react";
import type { Site } from "../../src/server/visit.ts";
import { catalogues, fill, type Language } from "../../src/text/index.ts";
import { type Query, withQuery } from "../_lib/query.ts";

type Props = {
  site: Site;
  language: Language;
  title: string;
  /** The page's own query, which the language link keeps. */
  query?: Query;
  hasProblem?: boolean;
  wide?: boolean;
  children: ReactNode;
};

export function Shell({ site, language, title, query, hasProblem, wide, children }: Props): ReactNode {
  const text = catalogues[language].site;
  const { operator, contactUrl } = site;
  const other = language === "en" ? "cy" : "en";
  return (
    <html lang={language}>
      <head>
        <title>{`${hasProblem ? `${text.errorPrefix} ` : ""}${title} – ${text.name}`}</title>
        <link rel="icon" href="/icon.svg" />
      </head>
      <body className={wide ? "wide" : undefined}>
        <header className="masthead">
          <a className="skip" href="#main">
            {text.skip}
          </a>
          <div className="column">
            <a className="name" href="/">
              <svg
                viewBox="4 4 24 24"
                width="30"
                height="30"
                fill="none"
                stroke="currentColor"
                strokeWidth="2.2"
                strokeLinecap="round"
                strokeLinejoin="round"
                aria-hidden="true"
              >
                <path d="M6.5 14.5 16 6l9.5 8.5V26h-19zM12 18.5l3 3 5.5-6" />
              </svg>
              {text.name}
            </a>
            <a href={withQuery("", { ...query, lang: other })} lang={other} hrefLang={other}>
              {other === "cy" ? "Cymraeg" : "English"}
            </a>
          </div>
        </header>
        <main id="main" className="column" tabIndex={-1}>
          {children}
        </main>
        <footer className="footer">
          <nav className="column" aria-label={text.footerLinks}>
            <ul>
              <li>
                <a href="/">{text.home}</a>
              </li>
              <li>
                <a href="/account">{text.account}</a>
              </li>
              <li>
                <a href="/privacy">{text.privacy}</a>
              </li>
              <li>
                <a href="/accessibility">{text.accessibility}</a>
              </li>
              {contactUrl && (
                <li>
                  <a href={contactUrl}>{text.contact}</a>
                </li>
              )}
            </ul>
            <p>{fill(text.runBy, { operator })}</p>
          </nav>
        </footer>
      </body>
    </html>
  );
}
