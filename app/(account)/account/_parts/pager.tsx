import type { ReactNode } from "react";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { catalogues, fill, type Language } from "@/src/text/index.ts";

type Props = { language: Language; path: string; query?: Query; place: { page: number; pages: number } };

export function Pager({ language, path, query, place: { page, pages } }: Props): ReactNode {
  if (pages === 1) return null;
  const { previous, next, position } = catalogues[language].account.pages;
  const linkTo = (number: number): string => withQuery(path, { ...query, page: String(number) });
  return (
    <p className="pager">
      {page > 1 && (
        <a href={linkTo(page - 1)} rel="prev">
          {previous}
        </a>
      )}
      <span className="note">{fill(position, { page, pages })}</span>
      {page < pages && (
        <a href={linkTo(page + 1)} rel="next">
          {next}
        </a>
      )}
    </p>
  );
}
