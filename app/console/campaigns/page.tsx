import { withQuery } from "@/app/_lib/query.ts";
import { Share } from "@/app/console/_components/chart.tsx";
import { Filters } from "@/app/console/_components/fields.tsx";
import { Table, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { count } from "@/app/console/_lib/words.ts";

export default consolePage("/console/campaigns", ({ duid, items }) => {
  const link = (campaign: string, result?: string): string =>
    withQuery("/console/requests", { company: duid, campaign, result });
  return (
    <Screen title="Campaigns" note="These count requests, so a reminder counts again.">
      <Filters needsCompany />
      <Table
        title="Latest first"
        rows={items}
        empty={
          duid
            ? `There are none yet. A request joins one when it is started with a "campaign" label.`
            : "Choose a company to see its campaigns."
        }
        columns={[
          ["Campaign", (row) => <a href={link(row.campaign)}>{row.campaign}</a>],
          ["Latest start", (row) => <When at={row.lastStartedAt} />],
          ["Started", (row) => count(row.started), "number"],
          ["Waiting", (row) => <a href={link(row.campaign, "pending")}>{count(row.pending)}</a>, "number"],
          [
            "Undeliverable",
            (row) => <a href={link(row.campaign, "undeliverable")}>{count(row.reasons.undeliverable)}</a>,
            "number",
          ],
          [
            "Timed out",
            (row) => <a href={link(row.campaign, "timed-out")}>{count(row.reasons["timed-out"])}</a>,
            "number",
          ],
          [
            "Confirmed",
            (row) => (
              <a href={link(row.campaign, "confirmed")}>
                <Share part={row.confirmed} whole={row.started} />
              </a>
            ),
            "number",
          ],
        ]}
      />
    </Screen>
  );
});
