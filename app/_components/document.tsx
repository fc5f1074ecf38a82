import type { ReactNode } from "react";
import { catalogues, fill, type Language } from "@/src/text/index.ts";
import { linkIn, rememberLanguage } from "../_lib/language.ts";
import { samePageIn } from "../_lib/query.ts";
import { site } from "../_lib/service.ts";
import { currentQuery } from "../_lib/url.ts";
import "../styles.css";
import "./components.css";

/** What the root layouts of the customers' pages share. */
export async function Document({
  language,
  children,
}: {
  language: Language;
  children: ReactNode;
}): Promise<ReactNode> {
  rememberLanguage();
  const text = catalogues[language].site;
  const { operator, contactUrl } = site();
  const other = language === "en" ? "cy" : "en";
  return (
    <html lang={language}>
      <head>
        <link rel="icon" href="/icon.svg" />
      </head>
      <body>
        <header className="masthead">
          <a className="skip" href="#main">
            {text.skip}
          </a>
          <div className="column">
            <a className="name" href={await linkIn(language, "/")}>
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
            <a href={samePageIn(other, currentQuery())} lang={other} hrefLang={other}>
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
                <a href={await linkIn(language, "/")}>{text.home}</a>
              </li>
              <li>
                <a href={await linkIn(language, "/account")}>{text.account}</a>
              </li>
              <li>
                <a href={await linkIn(language, "/privacy")}>{text.privacy}</a>
              </li>
              <li>
                <a href={await linkIn(language, "/accessibility")}>{text.accessibility}</a>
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
