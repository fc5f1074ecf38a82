import { Access, Requests } from "@/app/console/_components/lists.tsx";
import { Act, Card, Facts, MeterRef, Ref, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { isDesk, may } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/records/[id]", (record) => {
  const { ir, email, standing, vid } = record;
  return (
    <Screen
      title="Record"
      tag={<Tag>{standing}</Tag>}
      note={<code>{ir}</code>}
      actions={
        standing !== "void" && (
          <Act action="void" target={{ record: ir }}>
            Void record
          </Act>
        )
      }
    >
      <Card
        title="Details"
        aside={may("/console/audit") && <a href={`/console/audit?subject=${ir}`}>Its audit trail</a>}
      >
        <Facts
          facts={[
            ["Company", <Ref id={record.duid} />],
            ["Meter", <MeterRef mpxn={record.mpxn} />],
            ["Names", email && isDesk() ? <a href={`/console/people/${ir}`}>{email}</a> : (email ?? "No address")],
            ["Mail", record.isUndeliverable && <Tag>undeliverable</Tag>],
            ["Postcode", record.postcode],
            ["Moved in", <When at={record.moveInDate} />],
            ["Moved out", record.moveOutDate && <When at={record.moveOutDate} />],
            ["Verification", record.verification ?? "None"],
            ["Expressed by", record.expressedBy],
            ["Made", <When at={record.createdAt} />],
            ["Import", record.importId],
            ["Erased", record.erasedAt && <When at={record.erasedAt} />],
            ["Void", vid && <a href={`/console/voids?vid=${vid}`}>{vid}</a>],
          ]}
        />
      </Card>
      <Access rows={record.access} hide="meter" empty="None is registered on this record. The meter may have others." />
      <Requests rows={record.requests} hide="meter" empty="None in the last 90 days. The meter may have others." />
    </Screen>
  );
});
