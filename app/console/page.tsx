import type { ReactNode } from "react";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { Chart, Share } from "@/app/console/_components/chart.tsx";
import { Needs } from "@/app/console/_components/needs.tsx";
import { Card, type Column, Ref, Table, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { currentFrame, isDesk } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { count, formats, methodNames, percent, type Tone } from "@/app/console/_lib/words.ts";
import type { PageData } from "@/src/console/gate.ts";
import type { Tally } from "@/src/console/pages/today.ts";

type Today = PageData<"/console">;

function Figure({
  name,
  value,
  note,
  href,
  tone,
}: {
  name: string;
  value: string;
  note: string;
  href: string;
  tone?: Tone | false;
}): ReactNode {
  return (
    <li>
      <a className={`figure ${tone || ""}`} href={href}>
        {name}
        <strong>{value}</strong>
        <small>{note}</small>
      </a>
    </li>
  );
}

function queueFigure(
  queues: Today["queues"],
  kind: "mail" | "webhook",
): { value: string; note: string; tone: Tone | false } {
  const sum = (name: "depth" | "failing"): number =>
    queues.reduce((total, queue) => total + (queue.kind === kind ? queue[name] : 0), 0);
  return {
    value: count(sum("depth")),
    note: sum("failing") ? `${count(sum("failing"))} being retried` : "None failing",
    tone: sum("failing") > 0 && "warn",
  };
}

export default consolePage("/console", (today, query) => {
  const { company, from, total, bars, byMethod, byCompany, queues, desk, warnings } = today;
  const isWeek = query.span === "week";
  const linkTo = (more: Query): string =>
    withQuery("/console/requests", { company, from: from.toISOString(), ...more });
  const shares = <Row extends Tally>(filter: (row: Row) => Query): Column<Row>[] => [
    ["Requests", (row) => <a href={linkTo(filter(row))}>{count(row.started)}</a>, "number"],
    ["Declined", (row) => <a href={linkTo({ ...filter(row), result: "declined" })}>{count(row.declined)}</a>, "number"],
    [
      "Confirmed",
      (row) => (
        <a href={linkTo({ ...filter(row), result: "confirmed" })}>
          <Share part={row.confirmed} whole={row.started} />
        </a>
      ),
      "number",
    ],
  ];
  const quiet = "No requests were started in this time. They appear here as soon as they are.";
  const spans = [
    [undefined, "24 hours"],
    ["week", "7 days"],
  ].map(([span, name]) => (
    <a
      key={name}
      className="button"
      aria-current={isWeek === Boolean(span) || undefined}
      href={withQuery("/console", { company: query.company, span })}
    >
      {name}
    </a>
  ));
  return (
    <Screen
      title="Today"
      note={`${company ? `${currentFrame().companies[company]}: requests` : "Requests"} started since ${formats.minute(from)}, British time.`}
      actions={spans}
    >
      <Needs needs={today.needs} company={company} />
      {warnings.map((warning) => (
        <div key={warning} className="banner warn">
          <p>{warning}</p>
        </div>
      ))}
      <ul className="figures">
        <Figure
          name="Requests"
          value={count(total.started)}
          note={`${count(total.pending)} waiting`}
          href={linkTo({})}
        />
        <Figure
          name="Confirmed"
          value={percent(total.confirmed, total.started)}
          note={`${count(total.confirmed)} of ${count(total.started)}`}
          href={linkTo({ result: "confirmed" })}
        />
        <Figure name="Mail queue" {...queueFigure(queues, "mail")} href="#queues" />
        <Figure
          name="Webhook queue"
          {...queueFigure(queues, "webhook")}
          href={withQuery("/console/webhooks", { company, state: "retrying" })}
        />
        {desk && (
          <Figure
            name="Open disputes"
            value={count(desk.disputes)}
            note={desk.disputes ? "For an operator" : "Nothing to settle"}
            tone={desk.disputes > 0 && "bad"}
            href="/console/disputes"
          />
        )}
        {desk && (
          <Figure
            name="Email changes"
            value={count(desk.addressChanges)}
            note="Waiting"
            href="/console/address-changes"
          />
        )}
      </ul>
      {desk?.standingOut.map(({ duid, kind, count: found, of, others }) => (
        <div key={duid + kind} className="banner warn">
          <p>
            <Ref id={duid} /> stands out:{" "}
            <a
              href={
                kind === "declines"
                  ? linkTo({ company: duid, result: "declined" })
                  : `/console/disputes?company=${duid}#notices`
              }
            >
              {kind === "declines"
                ? `${count(found)} of its ${count(of)} requests were declined`
                : `${count(found)} newcomers caused a notice to someone else`}
            </a>
            {`. That is ${percent(found, of)}${kind === "newcomers" ? " of its confirmations" : ""}, against ${percent(others, 1)} for other companies.`}
          </p>
        </div>
      ))}
      <Card title={isWeek ? "Requests by six hours, and how they ended" : "Requests by hour, and how they ended"}>
        {total.started > 0 ? (
          <Chart bars={bars} total={total} isWeek={isWeek} linkTo={linkTo} />
        ) : (
          <p className="empty">{quiet}</p>
        )}
      </Card>
      <div className="columns">
        {desk && (
          <Table
            title="By company"
            rows={byCompany}
            empty={quiet}
            columns={[
              ["Company", (row) => <Ref id={row.key} />],
              ...shares<Today["byCompany"][number]>((row) => ({ company: row.key })),
            ]}
          />
        )}
        <Table
          title="By method"
          rows={byMethod}
          empty={quiet}
          columns={[
            ["Method", (row) => methodNames[row.key]],
            ...shares<Today["byMethod"][number]>((row) => ({ method: row.key })),
          ]}
        />
      </div>
      <Table
        id="queues"
        title="Queues"
        rows={queues}
        empty="No mail or webhook is waiting to be sent."
        columns={[
          ["Queue", (row) => `${row.kind === "mail" ? "Mail" : "Webhooks"}${row.bulk ? ", in bulk" : ""}`],
          isDesk() && ["For", (row) => (row.duid ? <Ref id={row.duid} /> : "The service")],
          ["Waiting", (row) => count(row.depth), "number"],
          ["Being retried", (row) => count(row.failing), "number"],
          ["Oldest", (row) => <When at={row.oldestAt} />, "number"],
        ]}
      />
    </Screen>
  );
});
