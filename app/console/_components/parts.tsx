import type { ReactNode } from "react";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { currentPath, currentQuery } from "@/app/_lib/url.ts";
import type { Paged } from "@/src/console/paging.ts";
import type { OUR_OWN } from "@/src/identity/standing.ts";
import type { ActionName } from "@/src/staff/permissions.ts";
import { currentFrame, isDesk, may } from "../_lib/frame.ts";
import { count, formats, type Tone, tones } from "../_lib/words.ts";

export function Card({
  title,
  aside,
  id,
  children,
}: {
  title: string;
  aside?: ReactNode;
  id?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="card" id={id}>
      <header className="row apart">
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </div>
  );
}

/** A fact with nothing to say is left out. */
export function Facts({ facts }: { facts: [string, ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(
        ([term, detail]) =>
          detail && (
            <div key={term}>
              <dt>{term}</dt>
              <dd>{detail}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function Lines({ lines }: { lines: string[] }): ReactNode {
  return lines.length === 0 ? "None" : lines.map((line, index) => <div key={index}>{line}</div>);
}

export type Column<Row> = [heading: string, cell: (row: Row) => ReactNode, kind?: "number"] | false;
export type TableProps<Row> = {
  title: string;
  rows: Row[] | Paged<Row>;
  empty: string;
  aside?: ReactNode;
  id?: string;
  nextCursor?: string | null;
};

export function itemsIn<Row>(rows: Row[] | Paged<Row>): Row[] {
  return Array.isArray(rows) ? rows : rows.items;
}

/** Its card must have `param` as its id, so that turning a page keeps the reader's place. */
export function Pages({ of: { param, page, pages, total }, name }: { of: Paged<unknown>; name: string }): ReactNode {
  if (pages === 1) return null;
  const to = (wanted: number): string =>
    `${withQuery(currentPath(), { ...currentQuery(), [param]: String(wanted) })}#${param}`;
  return (
    <nav className="more row" aria-label={`${name}: pages`}>
      <span className="soft">{`Page ${page} of ${count(pages)}, ${count(total)} in all`}</span>
      {page > 1 && <a href={to(page - 1)}>Previous page</a>}
      {page < pages && <a href={to(page + 1)}>Next page</a>}
    </nav>
  );
}

export function Table<Row>({
  rows: given,
  columns,
  empty,
  nextCursor,
  ...card
}: TableProps<Row> & { columns: Column<Row>[] }): ReactNode {
  const shown = columns.filter((column) => column !== false);
  const [rows, paged] = [itemsIn(given), Array.isArray(given) ? undefined : given];
  return (
    <Card id={paged?.param} {...card}>
      {rows.length === 0 ? (
        <p className="empty">{empty}</p>
      ) : (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a table that scrolls sideways must be reachable by keyboard
        <section className="scroll" aria-label={card.title} tabIndex={0}>
          <table>
            <thead>
              <tr>
                {shown.map(([heading, , kind]) => (
                  <th key={heading} scope="col" className={kind}>
                    {heading}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, index) => (
                <tr key={index}>
                  {shown.map(([heading, cell, kind]) => (
                    <td key={heading} className={kind} data-label={heading}>
                      {cell(row)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </section>
      )}
      {paged && <Pages of={paged} name={card.title} />}
      {nextCursor && (
        <p className="more">
          <a href={withQuery(currentPath(), { ...currentQuery(), cursor: nextCursor })}>Next page</a>
        </p>
      )}
    </Card>
  );
}

export function Tag({ tone, children }: { tone?: Tone; children: string }): ReactNode {
  const word = children.toLowerCase();
  return (
    <span className={`tag ${tone ?? tones[word] ?? "plain"}`}>
      {word.replace(/^./, (first) => first.toUpperCase())}
    </span>
  );
}

/** British time. A date alone is given as YYYY-MM-DD. */
export function When({
  at,
  format,
}: {
  at: Date | string | null | undefined;
  format?: keyof typeof formats;
}): ReactNode {
  if (!at) return "–";
  const time = new Date(at);
  const isThisYear = time.getUTCFullYear() === currentFrame().now.getUTCFullYear();
  return (
    <time dateTime={time.toISOString()}>
      {formats[format ?? (typeof at !== "string" && isThisYear ? "minute" : "date")](time)}
    </time>
  );
}

const sectionOf: Record<string, string> = {
  mlr: "requests",
  ir: "records",
  ak: "access-records",
  duid: "companies",
  per: "people",
};

/** A link to whatever has this id. A company goes by its name, and anything else by the start of its id. */
export function Ref({ id }: { id: string }): ReactNode {
  if (id === ("letter" satisfies typeof OUR_OWN)) return "Our letter";
  const section = sectionOf[id.split("_")[0] ?? ""];
  const label =
    currentFrame().companies[id] ?? (/_[0-9a-f]{24}$/.test(id) ? <code title={id}>{id.slice(0, -16)}</code> : id);
  return section ? <a href={`/console/${section}/${id}`}>{label}</a> : label;
}

export function MeterRef({ mpxn }: { mpxn: string | null }): ReactNode {
  if (mpxn === null) return <span className="soft">None named</span>;
  return <a href={isDesk() ? `/console/meters/${mpxn}` : `/console/search?meter=${mpxn}`}>{mpxn}</a>;
}

/** Leads to an action's preview, for those who may take it. */
export function Act({ action, target, children }: { action: ActionName; target?: Query; children: string }): ReactNode {
  if (!may(action)) return null;
  return (
    <a className="button" href={withQuery(`/console/actions/${action}`, target ?? {})}>
      {children}
    </a>
  );
}
