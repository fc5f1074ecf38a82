import type { ReactNode } from "react";
import { withQuery } from "@/app/_lib/query.ts";
import { answers } from "@/app/console/_components/disputes.tsx";
import { Hidden, Input } from "@/app/console/_components/fields.tsx";
import { Card, Facts, Ref, Table, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { count } from "@/app/console/_lib/words.ts";
import type { PageData } from "@/src/console/gate.ts";

type Dispute = PageData<"/console/disputes/[id]">;
type Side = Dispute["sides"][number];

const roles: Record<Side["role"], string> = { raiser: "Raised it", newcomer: "The newcomer", other: "Moved in later" };

function Party({ side, said }: { side: Side; said?: string }): ReactNode {
  const { role, personId, who, occupancy, confirmedAt, provedAt, consents, namedBy } = side;
  return (
    <Card title={roles[role]} aside={occupancy && <Tag>{occupancy}</Tag>}>
      <Facts
        facts={[
          ["Who", personId ? <a href={`/console/people/${personId}`}>{who}</a> : who],
          ["They said", said],
          ["First confirmed here", confirmedAt ? <When at={confirmedAt} /> : "Never"],
          ["Proved by letter", provedAt ? <When at={provedAt} /> : "No"],
          ["Active consents here", count(consents)],
          ["Named as a housemate by", namedBy.join(", ")],
        ]}
      />
    </Card>
  );
}

function Basis({ printedOn, verification, importId }: Dispute["records"][number]): ReactNode {
  if (printedOn)
    return (
      <>
        Entered the code from a letter printed <When at={printedOn} />
      </>
    );
  return `${verification ? `Checked: ${verification}` : "Not checked"}${importId ? `, in the import ${importId}` : ""}`;
}

function Outcomes({ disputeId, outcomes }: Dispute): ReactNode {
  return (
    <form className="stack" method="post">
      {/* A form's first button is the one that Enter presses, and neither answer should be given by accident. */}
      <button type="submit" disabled hidden />
      <Hidden values={{ form: crypto.randomUUID() }} />
      <div className="narrow">
        <Input
          name="reason"
          label="Reason"
          hint="Kept in the audit trail for good. Give a case number rather than a name."
        />
      </div>
      <div className="columns">
        {outcomes.map(({ action, button, isDangerous, effects, seen }) => (
          <Card key={action} id={action} title={action === "uphold-dispute" ? "If you uphold it" : "If you dismiss it"}>
            <div className="padded stack">
              <ul className="points">
                {effects.map((effect, index) => (
                  <li key={index}>{effect}</li>
                ))}
              </ul>
              <div className="row">
                <button
                  type="submit"
                  className={`button ${isDangerous ? "danger" : "primary"}`}
                  formAction={withQuery("/console/act", { dispute: disputeId, action })}
                  name="seen"
                  value={seen}
                >
                  {button}
                </button>
              </div>
            </div>
          </Card>
        ))}
      </div>
    </form>
  );
}

export default consolePage("/console/disputes/[id]", (dispute) => {
  const { mpxn, openedAt, answer, sides, records, recordsLeftOut, outcomes } = dispute;
  const said = `"${answers[answer ?? ""] ?? "I still live here"}"`;
  return (
    <Screen
      title={`Dispute at meter ${mpxn}`}
      note={
        <>
          Opened <When at={openedAt} />. <a href={`/console/meters/${mpxn}`}>Everything at this meter</a>
        </>
      }
    >
      <div className="columns">
        {sides.map((side, index) => (
          <Party key={index} side={side} said={side.role === "raiser" ? said : undefined} />
        ))}
      </div>
      <Table
        title="Evidence"
        rows={records}
        aside={recordsLeftOut > 0 && `${count(recordsLeftOut)} more are on the meter's page`}
        empty="No record names either of them any more."
        columns={[
          ["For", (row) => roles[row.role]],
          ["Record", (row) => <Ref id={row.ir} />],
          ["On the word of", (row) => <Ref id={row.duid} />],
          ["Moved in", (row) => <When at={row.moveInDate} />],
          ["Made", (row) => <When at={row.createdAt} />],
          [
            "Basis",
            (row) => (
              <span className="sentence">
                <Basis {...row} />
              </span>
            ),
          ],
          ["Standing", (row) => <Tag>{row.standing}</Tag>],
          ["If upheld", (row) => (row.isAgainst ? "Voided" : "Kept")],
        ]}
      />
      {outcomes.length > 0 ? <Outcomes {...dispute} /> : <p>An operator can uphold or dismiss it from this page.</p>}
    </Screen>
  );
});
