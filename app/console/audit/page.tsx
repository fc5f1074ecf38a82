import { Filters } from "@/app/console/_components/fields.tsx";
import { Ref, Table, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { currentFrame } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";

/** Filters go into the URL, so the browser is not to send an address typed into one. */
const idOnly = { pattern: "[^@]*", title: "An id. To find one from an email address, use Search." };

export default consolePage("/console/audit", ({ items, nextCursor, staff }) => (
  <Screen title="Audit trail" note="Every change, and every look-up in the console. It cannot be edited.">
    <Filters
      hasCompany={false}
      fields={[
        { name: "actor", label: "By (id)", ...idOnly },
        { name: "subject", label: "About (id)", ...idOnly },
        { name: "from", label: "From", type: "date" },
        { name: "to", label: "To", type: "date" },
      ]}
    />
    <Table
      title="Newest first"
      rows={items}
      nextCursor={nextCursor}
      empty="No event matches. Give a whole id, or clear a filter."
      columns={[
        ["When", (row) => <When at={row.at} format="second" />],
        [
          "By",
          (row) => (
            <a href={`/console/audit?actor=${row.actor}`}>
              {staff[row.actor] ?? currentFrame().companies[row.actor] ?? <Ref id={row.actor} />}
            </a>
          ),
        ],
        [
          "Action",
          (row) => (
            <>
              <code>{row.action}</code>
              {row.reason && <span className="sentence">{`Reason: ${row.reason}`}</span>}
            </>
          ),
        ],
        ["About", (row) => (row.subject === row.actor ? "–" : (staff[row.subject] ?? <Ref id={row.subject} />))],
      ]}
    />
  </Screen>
));
