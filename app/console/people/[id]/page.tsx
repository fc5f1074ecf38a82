import { AddressChanges } from "@/app/console/_components/address-changes.tsx";
import { Why } from "@/app/console/_components/answer.tsx";
import { Access, Records, Requests } from "@/app/console/_components/lists.tsx";
import { Act, Card, MeterRef, Pages, Table, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/people/[id]", (person) => {
  const { id, email, hasProved, passkeys, addressChanges, letters, homes, records, access, requests } = person;
  const proof = email ? (hasProved ? "They have proved this address. " : "They have not proved this address. ") : "";
  return (
    <Screen
      title={email ?? "A person with no address"}
      note={`${proof}They have ${passkeys === 1 ? "1 passkey" : `${passkeys || "no"} passkeys`}.`}
      actions={
        <Act action="erase-person" target={{ person: id }}>
          Erase person
        </Act>
      }
    >
      <Card title="Can they confirm?" id={homes.param}>
        <div className="padded stack">
          {homes.total === 0 && <p>No record names them at any meter. A company must make one.</p>}
          {homes.items.map(({ mpxn, answer }) => (
            <Why
              key={mpxn}
              answer={answer}
              lead={
                <>
                  At meter <MeterRef mpxn={mpxn} />
                </>
              }
            />
          ))}
        </div>
        <Pages of={homes} name="Meters" />
      </Card>
      {addressChanges.length > 0 && <AddressChanges title="Changes of address" rows={addressChanges} empty="" />}
      {letters.length > 0 && (
        <Table
          title="Letters"
          rows={letters}
          empty=""
          columns={[
            ["Asked", (row) => <When at={row.askedAt} />],
            ["State", (row) => <Tag>{row.state}</Tag>],
            ["To", (row) => row.postcode],
            ["Printed", (row) => <When at={row.printedAt} />],
            ["Its code works until", (row) => <When at={row.state === "printed" ? row.until : null} />],
          ]}
        />
      )}
      <Access rows={access} empty="No company has registered access in their name." />
      <Requests
        rows={requests}
        empty="None in the last 90 days. If they expected one, look at the meter: it may have gone to someone else."
      />
      <Records rows={records} empty="No record names them now." />
    </Screen>
  );
});
