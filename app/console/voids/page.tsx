import type { ReactNode } from "react";
import { Act, Ref, Table, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { currentFrame, may } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { count, type Tone } from "@/app/console/_lib/words.ts";
import type { PageData } from "@/src/console/gate.ts";

type Void = PageData<"/console/voids">["items"][number];

const states: Record<Void["state"], [string, Tone?]> = {
  running: ["running", "info"],
  void: ["void"],
  "taking-back": ["taking back", "info"],
  "taken-back": ["taken back"],
};

function progressOf({ state, total, voided, takenBack }: Void): string {
  if (state === "running") return `${count(voided)} of ${count(total)}`;
  return state === "taking-back" ? `${count(voided - takenBack)} left of ${count(voided)}` : count(voided);
}

function Target({ target }: Pick<Void, "target">): ReactNode {
  if ("sourceReference" in target) return `Tenancy change ${target.sourceReference}`;
  if (!("duid" in target)) {
    const [first = "", ...others] = "ir" in target ? [target.ir] : target.irs;
    return (
      <>
        Record <Ref id={first} />
        {others.length > 0 && ` and ${count(others.length)} more`}
        {"disputeId" in target && ", to uphold a dispute"}
      </>
    );
  }
  const { duid, importId, createdFrom } = target;
  return (
    <>
      {importId ? `Import ${importId} of ` : "Records of "}
      <Ref id={duid} />
      {createdFrom && (
        <>
          {" "}
          made since <When at={createdFrom} />
        </>
      )}
    </>
  );
}

export default consolePage("/console/voids", ({ imports, items, erasures, nextCursor }, { company }) => (
  <Screen title="Voids and imports" note="What is void is left out of deciding who lives at a meter. It is not erased.">
    {[...items, ...erasures].some(({ resumeAt }) => resumeAt) && (
      <p className="banner info">
        Something here is still running. It goes on by itself, even after a restart. Reload this page for its progress.
      </p>
    )}
    <Table
      title={`Latest imports${company ? ` of ${currentFrame().companies[company] ?? company}` : ""}`}
      rows={imports}
      empty={`There are none. An import is listed once its company sends records with an "import-id".`}
      columns={[
        ["Import", (row) => row.importId],
        ["Company", (row) => <Ref id={row.duid} />],
        ["Began", (row) => <When at={row.createdAt} />],
        ["Records", (row) => count(row.records), "number"],
        ["Displaced another's", (row) => count(row.displacing), "number"],
        ["Undone", (row) => (row.isBeingUndone ? <Tag tone="info">running</Tag> : <When at={row.undoneAt} />)],
        may("void") && [
          "Action",
          (row) =>
            !row.undoneAt &&
            !row.isBeingUndone && (
              <Act action="void" target={{ company: row.duid, import: row.importId }}>
                Undo
              </Act>
            ),
        ],
      ]}
    />
    <Table
      title="Voids"
      rows={items}
      nextCursor={nextCursor}
      empty="Nothing has been voided. An operator can void a record from its meter, or many from their company."
      columns={[
        [
          "Of",
          (row) => (
            <span className="sentence">
              <Target target={row.target} />
            </span>
          ),
        ],
        ["State", ({ state }) => <Tag tone={states[state][1]}>{states[state][0]}</Tag>],
        ["Made", (row) => <When at={row.createdAt} />],
        [
          "By",
          (row) => <a href={`/console/audit?subject=${row.vid}`}>{row.byOperator ? "The operator" : "The company"}</a>,
        ],
        ["Voided", progressOf, "number"],
        may("take-back-void") && [
          "Action",
          (row) =>
            !row.takenBackAt && (
              <Act action="take-back-void" target={{ vid: row.vid }}>
                Take back
              </Act>
            ),
        ],
      ]}
    />
    <Table
      title="Latest erasures"
      rows={erasures}
      empty="There are none. To erase a person, search for their address."
      columns={[
        [
          "Erasure",
          ({ id }) => (
            <a href={`/console/audit?subject=${id}`}>
              <Ref id={id} />
            </a>
          ),
        ],
        ["State", ({ resumeAt }) => (resumeAt ? <Tag tone="info">running</Tag> : <Tag>erased</Tag>)],
        ["Began", (row) => <When at={row.createdAt} />],
        [
          "Meters",
          ({ resumeAt, meters, metersLeft }) =>
            resumeAt ? `${count(metersLeft)} left of ${count(meters)}` : count(meters),
          "number",
        ],
        ["Records", (row) => count(row.recordsErased), "number"],
        ["Consents withdrawn", (row) => count(row.consentsWithdrawn), "number"],
      ]}
    />
  </Screen>
));
