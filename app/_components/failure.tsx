import type { ReactNode } from "react";
import { type Catalogue, catalogues } from "../../src/text/index.ts";
import type { Query } from "../_lib/query.ts";
import type { Visit } from "../_lib/visit.ts";
import { Shell } from "./shell.tsx";

type Props = { visit: Visit; failure: keyof Catalogue["failures"]; status?: number; query?: Query };

export function Failure({ visit, failure, status, query }: Props): ReactNode {
  if (status) visit.setStatus(status);
  const language = visit.language();
  const { heading, body } = catalogues[language].failures[failure];
  return (
    <Shell site={visit.site} language={language} title={heading} query={query}>
      <h1>{heading}</h1>
      <p>{body}</p>
    </Shell>
  );
}
