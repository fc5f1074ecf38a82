// The tables that appear on several pages. `hide` is a column that the page itself already names.
import type { ReactNode } from "react";
import type { PageData } from "@/src/console/gate.ts";
import type { AccessItem } from "@/src/console/pages/access.ts";
import type { RecordItem } from "@/src/console/pages/records.ts";
import type { RequestItem } from "@/src/console/pages/requests.ts";
import type { Result } from "@/src/reidentification/states.ts";
import { isDesk, may } from "../_lib/frame.ts";
import { methodNames, results } from "../_lib/words.ts";
import { Act, type Column, itemsIn, MeterRef, Ref, Table, type TableProps, Tag, When } from "./parts.tsx";

type Props<Row> = Omit<TableProps<Row>, "title"> & { title?: string; hide?: "meter" };

function place<Row extends { duid: string; mpxn: string | null }>(hide: "meter" | undefined): Column<Row>[] {
  return [
    isDesk() && ["Company", (row) => <Ref id={row.duid} />],
    hide !== "meter" && ["Meter", (row) => <MeterRef mpxn={row.mpxn} />],
  ];
}

export function ResultTag({ result }: { result: Result }): ReactNode {
  return <Tag tone={results[result].tone}>{results[result].name}</Tag>;
}

export function Requests({ hide, ...props }: Props<RequestItem>): ReactNode {
  return (
    <Table
      title="Requests"
      {...props}
      columns={[
        [
          "Reference",
          (row) => (
            <a href={`/console/requests/${row.tokenRef}`}>
              <code>{row.reference}</code>
            </a>
          ),
        ],
        ["Result", (row) => <ResultTag result={row.result} />],
        ["Started", (row) => <When at={row.createdAt} />],
        ...place<RequestItem>(hide),
        ["Method", (row) => methodNames[row.method]],
        itemsIn(props.rows).some((row) => row.campaign) && ["Campaign", (row) => row.campaign],
      ]}
    />
  );
}

export function Records({ hide, ...props }: Props<RecordItem>): ReactNode {
  return (
    <Table
      title="Records"
      {...props}
      columns={[
        ["Record", (row) => <Ref id={row.ir} />],
        ["Standing", (row) => <Tag>{row.standing}</Tag>],
        ...place<RecordItem>(hide),
        ["Names", (row) => row.email ?? "No address"],
        ["Moved in", (row) => <When at={row.moveInDate} />],
      ]}
    />
  );
}

export function Access({ hide, ...props }: Props<AccessItem>): ReactNode {
  return (
    <Table
      title="Access records"
      {...props}
      columns={[
        ["Key", (row) => <Ref id={row.ak} />],
        ["State", (row) => <Tag>{row.state}</Tag>],
        ...place<AccessItem>(hide),
        ["Basis", (row) => row.legalBasis],
        ["Customer confirmed", (row) => <Tag>{row.customerConfirmed}</Tag>],
        ["Made", (row) => <When at={row.createdAt} />],
        ["Expires", (row) => <When at={row.expiry} format="date" />],
      ]}
    />
  );
}

export type WebhookEvent = PageData<"/console/webhooks">["events"][number];

export function answerTo({ error, statusCode }: WebhookEvent): string {
  return error ?? `Answered ${statusCode}`;
}

export function Events(props: Props<WebhookEvent>): ReactNode {
  return (
    <Table
      title="Deliveries"
      {...props}
      columns={[
        [
          "Event",
          (row) => (
            <>
              {row.eventType}
              <div className="soft">
                <Ref id={row.eventId} /> to <Ref id={row.wid} />
              </div>
            </>
          ),
        ],
        ["State", (row) => <Tag>{row.state}</Tag>],
        isDesk() && ["Company", (row) => <Ref id={row.duid} />],
        ["About", (row) => row.subject && <Ref id={row.subject} />],
        ["Last tried", (row) => <When at={row.attemptedAt} />],
        ["Tries", (row) => row.attempts, "number"],
        ["Answer", answerTo],
        may("resend-event") && [
          "Action",
          (row) => (
            <Act action="resend-event" target={{ wid: row.wid, event: row.eventId }}>
              Resend
            </Act>
          ),
        ],
      ]}
    />
  );
}
