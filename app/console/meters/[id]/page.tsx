import { answers, Disputes } from "@/app/console/_components/disputes.tsx";
import { Access, Requests } from "@/app/console/_components/lists.tsx";
import { Act, Ref, Table, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { may } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { formats } from "@/app/console/_lib/words.ts";
import type { PageData } from "@/src/console/gate.ts";

type Meter = PageData<"/console/meters/[id]">;
type MeterRecord = Meter["records"]["items"][number];

function sentenceFor({ why, moveOutDate }: MeterRecord, { latestDate, tenancyChangedOn }: Meter): string {
  const on = (date: string | null): string => (date ? ` on ${formats.date(new Date(date))}` : "");
  const sentences: Record<MeterRecord["why"], string> = {
    "latest-date": "It has the latest move-in date at this meter.",
    "same-person": "It names the same person as the record with the latest date.",
    proved: "Its person has proved this home, with the code from our letter.",
    "named-housemate": "Someone moved in later, but a resident says that this person lives here too.",
    "later-record": `Another record says that someone else moved in later,${on(latestDate)}.`,
    future: "Its move-in date has not come yet.",
    void: "It was voided, so it decides nothing.",
    erased: "It was erased.",
    "verification-failed": "Its company's check of who they are failed.",
    "move-out-date": `Its company says that they moved out${on(moveOutDate)}.`,
    "customer-moved-out": "The customer told us that they have moved out.",
    "tenancy-change": `The tenancy changed after they moved in,${on(tenancyChangedOn)}.`,
  };
  return sentences[why];
}

/** The answer to "why can't I confirm?", as far as the meter gives it. */
function summaryOf({ records, hasCurrent, hasAddressee, doubt = "" }: Meter): string | undefined {
  if (records.total === 0) return `No company has a record at this meter, so nobody can confirm here. ${doubt}`;
  if (!hasCurrent)
    return "No record is current, so a request by meter number finds nobody. A company must make one for whoever lives here now.";
  return hasAddressee ? undefined : "No current record has an email address, so no link or code can be sent.";
}

const stances = { content: "settled", awaited: "awaited", objects: "disputed", closed: "closed" };

export default consolePage("/console/meters/[id]", (meter) => {
  const { mpxn, records, residents, notices, namings, tenancyChanges } = meter;
  const disputes = meter.disputes.filter(({ isAsleep }) => !isAsleep);
  const summary = summaryOf(meter);
  return (
    <Screen title={`Meter ${mpxn}`} tag={disputes.length > 0 && <Tag>disputed</Tag>}>
      {summary && <p className="banner warn">{summary}</p>}
      {disputes.length > 0 && <Disputes rows={disputes} />}
      <Table
        title="Records"
        rows={records}
        empty="There are none. Check the number against the customer's bill."
        columns={[
          ["Record", (row) => <Ref id={row.ir} />],
          ["Standing", (row) => <Tag>{row.standing}</Tag>],
          ["Why", (row) => <span className="sentence">{sentenceFor(row, meter)}</span>],
          ["Names", ({ ir, email }) => (email ? <a href={`/console/people/${ir}`}>{email}</a> : "No address")],
          ["Company", (row) => <Ref id={row.duid} />],
          ["Moved in", (row) => <When at={row.moveInDate} />],
          may("void") && [
            "Action",
            (row) =>
              row.standing !== "void" && (
                <Act action="void" target={{ record: row.ir }}>
                  Void
                </Act>
              ),
          ],
        ]}
      />
      <Table
        title="Residents"
        rows={residents}
        empty="Nobody has confirmed here yet."
        columns={[
          ["Who", (row) => <Ref id={row.who} />],
          ["State", (row) => <Tag>{row.state}</Tag>],
          ["Occupancy", (row) => <Tag>{row.occupancy}</Tag>],
          ["Since", (row) => <When at={row.since} />],
        ]}
      />
      <Table
        title="Notices"
        rows={notices}
        empty="None. One is sent when someone confirms where another may still live."
        columns={[
          ["To", (row) => row.to ?? "A record with no address"],
          ["Made", (row) => <When at={row.sentAt} />],
          ["Mail", (row) => <Tag>{row.delivery.replace("-", " ")}</Tag>],
          ["Answer", (row) => answers[row.answer ?? ""] ?? "None"],
          ["State", (row) => <Tag>{stances[row.stance]}</Tag>],
        ]}
      />
      {namings.total > 0 && (
        <Table
          title="Housemates"
          rows={namings}
          empty=""
          columns={[
            ["Named", (row) => <Ref id={row.named} />],
            ["By", (row) => row.by ?? "Someone since erased"],
            ["When", (row) => <When at={row.createdAt} />],
            ["State", (row) => <Tag>{row.isInForce ? "active" : "lapsed"}</Tag>],
          ]}
        />
      )}
      {tenancyChanges.total > 0 && (
        <Table
          title="Tenancy changes"
          rows={tenancyChanges}
          empty=""
          columns={[
            ["Reference", (row) => row.sourceReference],
            ["Effective", (row) => <When at={row.effectiveDate} format="date" />],
            ["Reported by", (row) => <Ref id={row.duid} />],
            ["State", (row) => <Tag>{row.vid ? "void" : "active"}</Tag>],
            may("void") && [
              "Action",
              (row) =>
                !row.vid && (
                  <Act action="void" target={{ change: row.sourceReference }}>
                    Void
                  </Act>
                ),
            ],
          ]}
        />
      )}
      <Access rows={meter.access} hide="meter" empty="No company has registered access to this meter." />
      <Requests
        rows={meter.requests}
        hide="meter"
        aside={<a href={`/console/requests?meter=${mpxn}`}>All, with filters</a>}
        empty="There have been none in the last 90 days."
      />
    </Screen>
  );
});
