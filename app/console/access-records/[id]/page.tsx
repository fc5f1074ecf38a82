import { Why } from "@/app/console/_components/answer.tsx";
import { Events } from "@/app/console/_components/lists.tsx";
import { Card, Facts, Lines, MeterRef, Ref, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { may } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/access-records/[id]", ({ ak, ir, terms, events, ...record }) => (
  <Screen title="Access record" tag={<Tag>{record.state}</Tag>} note={<code>{ak}</code>}>
    <Why answer={record.answer} />
    <div className="columns">
      <Card
        title="Details"
        aside={may("/console/audit") && <a href={`/console/audit?subject=${ak}`}>Its audit trail</a>}
      >
        <Facts
          facts={[
            ["Company", <Ref id={record.duid} />],
            ["Meter", <MeterRef mpxn={record.mpxn} />],
            ["Record", ir && <Ref id={ir} />],
            ["Customer confirmed", <Tag>{record.customerConfirmed}</Tag>],
            ["Made", <When at={record.createdAt} />],
            ["Expires", record.expiry ? <When at={record.expiry} /> : "Never"],
            ["Revoked", record.revokedAt && <When at={record.revokedAt} />],
            ["Ended by", record.endedBy],
            [
              "A provider's check last allowed it",
              record.lastCoveredOn === "never" ? "Never" : record.lastCoveredOn && <When at={record.lastCoveredOn} />,
            ],
          ]}
        />
      </Card>
      <Card title="Terms">
        <Facts
          facts={[
            ["Basis", record.legalBasis],
            ["Purpose", terms.purpose],
            ["Data", <Lines lines={terms.dataTypes} />],
            ["Controllers", <Lines lines={terms.controllers.map(({ name }) => name)} />],
            ["Recipients", <Lines lines={terms.recipients.map(({ name, role }) => name ?? role ?? "Unnamed")} />],
            ["Notices", <Lines lines={terms.notices.map(({ url, version }) => `${url} (version ${version})`)} />],
          ]}
        />
      </Card>
    </div>
    <Events rows={events} empty="No webhook has been sent about it in the last 30 days." />
  </Screen>
));
