import type { ReactNode } from "react";
import { type Catalogue, catalogues } from "@/src/text/index.ts";
import { currentLanguage, linkIn } from "../_lib/language.ts";
import { requestScope } from "../_lib/service.ts";
import { Titled } from "./titled.tsx";

type Props = { failure: keyof Catalogue["failures"]; status?: number };

/** Unlike `notFound()`, this is drawn on the server, so it shows without JavaScript. */
export function Failure({ failure, status }: Props): ReactNode {
  if (status) requestScope().response.setStatus(status);
  const language = currentLanguage();
  const { failures, site } = catalogues[language];
  const { heading, body } = failures[failure];
  return (
    <Titled language={language} title={heading}>
      <h1>{heading}</h1>
      <p>{body}</p>
      {failure === "unavailable" ? (
        <a className="button" href={`?${requestScope().query}`}>
          {site.tryAgain}
        </a>
      ) : (
        <a className="button" href={linkIn(language, "/account")}>
          {site.goToAccount}
        </a>
      )}
    </Titled>
  );
}
