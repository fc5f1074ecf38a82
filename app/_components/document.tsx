import type { ReactNode } from "react";
import type { Language } from "@/src/text/index.ts";
import { linkIn, rememberLanguage } from "../_lib/language.ts";
import { samePageIn } from "../_lib/query.ts";
import { requestScope, site } from "../_lib/service.ts";
import { currentQuery } from "../_lib/url.ts";
import { Frame } from "./frame.tsx";
import "../customer.css";

/** What the root layouts of the customers' pages share. */
export function Document({ language, children }: { language: Language; children: ReactNode }): ReactNode {
  rememberLanguage();
  const { operator, contactUrl } = site();
  return (
    <Frame
      language={language}
      keepLanguage={linkIn(language, "")}
      otherLanguageUrl={samePageIn(language === "en" ? "cy" : "en", currentQuery())}
      operator={operator}
      contactUrl={contactUrl}
      nonce={requestScope().nonce()}
    >
      {children}
    </Frame>
  );
}
