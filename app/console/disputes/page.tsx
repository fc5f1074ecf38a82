import { answers, Disputes } from "@/app/console/_components/disputes.tsx";
import { MeterRef, Ref, Table, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { currentFrame } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/disputes", ({ items, nextCursor, notices }, { company }) => (
  <Screen title="Disputes" note="Upholding one voids the records in doubt. Dismissing one sets the objection aside.">
    <Disputes rows={items} nextCursor={nextCursor} />
    <Table
      id="notices"
      title={`Latest newcomers${company ? ` through ${currentFrame().companies[company] ?? company}` : ""}`}
      rows={notices}
      empty="None. One is listed when someone confirms at a meter where another may still live."
      columns={[
        ["Meter", (row) => <MeterRef mpxn={row.mpxn} />],
        ["Through", (row) => <Ref id={row.duid} />],
        ["Noticed", (row) => <When at={row.sentAt} />],
        ["The incumbent's answer", (row) => answers[row.answer ?? ""] ?? "None"],
      ]}
    />
  </Screen>
));
