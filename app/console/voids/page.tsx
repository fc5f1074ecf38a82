import type { ReactNode } from "react";
import { Act, Ref, Table, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { currentFrame, may } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { count } from "@/app/console/_lib/words.ts";
import type { PageData } from "@/src/console/gate.ts";

function Target({
  ir,
  duid,
  importId,
  createdFrom,
  sourceReference,
}: PageData<"/console/voids">["items"][number]["target"]): ReactNode {
  if (ir)
    return (
      <>
        Record <Ref id={ir} />
      </>
    );
  if (!duid) return `Tenancy change ${sourceReference}`;
  return (
    <>
      {importId ? `Import ${importId} of ` : "Records of "}
      <Ref id={duid} />
      {createdFrom && (
        <>
          {" "}
          made since <When at={new Date(createdFrom)} />
        </>
      )}
    </>
  );
}

export default consolePage("/console/voids", ({ imports, items, nextCursor }, { company }) => (
  <Screen title="Voids and imports" note="What is void is left out of deciding who lives at a meter. It is not erased.">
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
        ["Undone", (row) => <When at={row.undoneAt} />],
        may("void") && [
          "Action",
          (row) =>
            !row.undoneAt && (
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
              <Target {...row.target} />
            </span>
          ),
        ],
        ["State", (row) => <Tag>{row.takenBackAt ? "taken back" : "void"}</Tag>],
        ["Made", (row) => <When at={row.createdAt} />],
        [
          "By",
          (row) => <a href={`/console/audit?subject=${row.vid}`}>{row.byOperator ? "The operator" : "The company"}</a>,
        ],
        ["Voided", (row) => count(row.voided), "number"],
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
  </Screen>
));
