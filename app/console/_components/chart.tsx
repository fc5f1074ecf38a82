import type { ReactNode } from "react";
import type { Query } from "@/app/_lib/query.ts";
import type { PageData } from "@/src/console/gate.ts";
import type { Tally } from "@/src/console/pages/today.ts";
import { count, formats, percent, resultOrder, results } from "../_lib/words.ts";

type Props = { bars: PageData<"/console">["bars"]; total: Tally; isWeek: boolean; linkTo(query: Query): string };

/** Positions are percentages, so the chart fills any width while its text keeps its size. */
const PLOT_HEIGHT = 88;

/** A round number that halves evenly. */
function ceilingOf(most: number): number {
  const unit = 10 ** Math.floor(Math.log10(Math.max(most, 1)));
  return ([2, 4, 6, 8, 10].find((times) => times * unit >= most) ?? 10) * unit;
}

export function Chart({ bars, total, isWeek, linkTo }: Props): ReactNode {
  const top = ceilingOf(Math.max(...bars.map(({ tally }) => tally.started)));
  const y = (value: number): string => `${PLOT_HEIGHT * (1 - value / top)}%`;
  const width = 100 / bars.length;
  const present = resultOrder.filter((result) => total[result]);
  return (
    <>
      <div className="plot">
        {/* The links below reach the same rows by keyboard. A bar is too narrow to be the only way. */}
        <svg className="chart" aria-hidden="true">
          {[0, top / 2, top].map((value) => (
            <g key={value}>
              <line x1="0" x2="100%" y1={y(value)} y2={y(value)} />
              <text x="-8" y={y(value)} dy="4" textAnchor="end">
                {value.toLocaleString("en-GB", { notation: "compact" })}
              </text>
            </g>
          ))}
          {bars.map(({ from, before, tally }, index) => {
            let stacked = 0;
            const parts = present.filter((result) => tally[result]);
            const summary = parts.map((result) => `${results[result].name}: ${count(tally[result])}`);
            return (
              <a key={index} href={linkTo({ from: from.toISOString(), before: before.toISOString() })} tabIndex={-1}>
                <title>{[formats.minute(from), ...summary].join("\n")}</title>
                {parts.map((result) => {
                  const value = tally[result] ?? 0;
                  stacked += value;
                  return (
                    <rect
                      key={result}
                      className={`fill-${result}`}
                      x={`${(index + 0.12) * width}%`}
                      width={`${0.76 * width}%`}
                      y={y(stacked)}
                      height={`${(PLOT_HEIGHT * value) / top}%`}
                    />
                  );
                })}
                {(bars.length - index) % 4 === 3 && (
                  <text x={`${(index + 0.5) * width}%`} y="97%" textAnchor="middle">
                    {formats[isWeek ? "weekday" : "hour"](from)}
                  </text>
                )}
              </a>
            );
          })}
        </svg>
      </div>
      <ul className="row legend">
        {present.map((result) => (
          <li key={result}>
            <a href={linkTo({ result })}>
              <svg width="10" height="10" aria-hidden="true">
                <rect className={`swatch fill-${result}`} width="10" height="10" rx="2" />
              </svg>
              {`${results[result].name} ${count(total[result])}`}
            </a>
          </li>
        ))}
      </ul>
    </>
  );
}

export function Share({ part = 0, whole }: { part: number | undefined; whole: number }): ReactNode {
  return (
    <>
      <svg className="share" width="56" height="6" aria-hidden="true">
        <rect width="100%" height="6" rx="3" />
        <rect className="fill-confirmed" width={`${whole > 0 ? (100 * part) / whole : 0}%`} height="6" rx="3" />
      </svg>
      {percent(part, whole)}
    </>
  );
}
