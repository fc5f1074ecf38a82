import { Act, Card, Facts, Table, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { count } from "@/app/console/_lib/words.ts";

export default consolePage("/console/letters", ({ waiting, perDay, runs }) => (
  <Screen
    title="Letters"
    note="Each has a code that proves a home. Print on A4 at actual size, one-sided, and post in window envelopes."
    actions={waiting.letters > 0 && <Act action="print-letters">Print letters</Act>}
  >
    <Card title="Waiting to be printed">
      <Facts
        facts={[
          ["Letters", waiting.letters > 0 ? count(waiting.letters) : "None"],
          ["Oldest since", waiting.since && <When at={waiting.since} />],
          ["Most in a day", count(perDay)],
        ]}
      />
    </Card>
    <Table
      title="Print runs"
      rows={runs}
      empty="No letters have been printed in the last 3 days."
      columns={[
        ["Taken", (run) => <When at={run.printedAt} />],
        ["Run", (run) => <a href={`/console/audit?subject=${run.printRunId}`}>{run.printRunId}</a>],
        ["Letters", (run) => count(run.letters), "number"],
        ["Available until", (run) => <When at={run.until} />],
        [
          "Action",
          (run) => (
            <a className="button" href={`/console/letters/pdf?run=${run.printRunId}`}>
              Download PDF
            </a>
          ),
        ],
      ]}
    />
  </Screen>
));
