import { withQuery } from "@/app/_lib/query.ts";
import { Filters } from "@/app/console/_components/fields.tsx";
import { Events } from "@/app/console/_components/lists.tsx";
import { Act, Ref, Table } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { may } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/webhooks", ({ duid, webhooks, events }) => (
  <Screen title="Webhooks" note="The latest 200 deliveries that match. Each is kept for 30 days.">
    <Filters
      fields={[
        {
          name: "state",
          label: "State",
          options: [
            ["", "Any"],
            ["failed", "Failed"],
            ["retrying", "Retrying"],
            ["delivered", "Delivered"],
          ],
        },
      ]}
    />
    {duid && (
      <Table
        title="Endpoints"
        rows={webhooks}
        empty="There are none yet. Add one with POST /v1/webhooks."
        columns={[
          [
            "Webhook",
            (row) => (
              <a href={withQuery("/console/webhooks", { company: duid, wid: row.wid })}>
                <Ref id={row.wid} />
              </a>
            ),
          ],
          ["URL", (row) => row.callbackUrl],
          ["Events", (row) => <span className="sentence">{row.eventTypes.join(", ")}</span>],
          may("test-webhook") && [
            "Action",
            (row) => (
              <Act action="test-webhook" target={{ wid: row.wid }}>
                Test
              </Act>
            ),
          ],
        ]}
      />
    )}
    <Events rows={events} empty="No delivery matches. An event appears here once we have tried to send it." />
  </Screen>
));
