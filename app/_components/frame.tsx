"use client";

import type { ReactNode } from "react";
import { browserText } from "@/src/text/browser.ts";
import { fill } from "@/src/text/fill.ts";
import type { Language } from "@/src/text/index.ts";
import { ScriptWatch } from "./script-watch.tsx";

type Props = {
  language: Language;
  /** What a link to another of our pages needs on its end to keep the language. */
  keepLanguage: string;
  otherLanguageUrl: string;
  operator: string;
  contactUrl: string | undefined;
  nonce: string | undefined;
  children: ReactNode;
};

/** A client component so that Next sends these few props with each page, rather than a second copy of the markup. */
export function Frame(props: Props): ReactNode {
  const { language, keepLanguage, otherLanguageUrl, operator, contactUrl, nonce, children } = props;
  const text = browserText[language].site;
  const other = language === "en" ? "cy" : "en";
  const linkTo = (path: string): string => path + keepLanguage;
  return (
    <html lang={language} suppressHydrationWarning>
      <head>
        {/* It outranks a proxy's header, for browsers too old to send Sec-Fetch-Site. */}
        <meta name="referrer" content="strict-origin" />
        <link rel="icon" href="/icon.svg" />
        <ScriptWatch nonce={nonce} />
      </head>
      <body>
        <header className="masthead">
          <a className="skip" href="#main">
            {text.skip}
          </a>
          <div className="column">
            <a className="name" href={linkTo("/")}>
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
            <a href={otherLanguageUrl} lang={other} hrefLang={other}>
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
                <a href={linkTo("/")}>{text.home}</a>
              </li>
              <li>
                <a href={linkTo("/account")}>{text.account}</a>
              </li>
              <li>
                <a href={linkTo("/privacy")}>{text.privacy}</a>
              </li>
              <li>
                <a href={linkTo("/accessibility")}>{text.accessibility}</a>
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
