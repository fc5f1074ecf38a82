import { withQuery } from "@/app/_lib/query.ts";
import { Share } from "@/app/console/_components/chart.tsx";
import { Filters } from "@/app/console/_components/fields.tsx";
import { type Column, Table, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { count, resultOrder, results } from "@/app/console/_lib/words.ts";
import type { Campaign } from "@/src/campaigns/counts.ts";
import type { Result } from "@/src/reidentification/states.ts";

function countOf(campaign: Campaign, result: Result): number {
  return result === "confirmed" || result === "pending" ? campaign[result] : (campaign.reasons[result] ?? 0);
}

export default consolePage("/console/campaigns", ({ duid, items, isHeld }) => {
  const link = (campaign: string, result?: string): string =>
    withQuery("/console/requests", { company: duid, campaign, result });
  // Every result that any of them has, so that each row adds up to what was started.
  const columns = resultOrder.filter(
    (result) => result === "confirmed" || result === "pending" || items.some((row) => countOf(row, result) > 0),
  );
  return (
    <Screen title="Campaigns" note="These count requests, so a reminder counts again.">
      <Filters needsCompany />
      {isHeld && (
        <p className="banner bad">
          Campaign mail is held, because too much of it has bounced.{" "}
          <a href={withQuery("/console/bounces", { company: duid })}>See why</a>
        </p>
      )}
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
          ...columns.map(
            (result): Column<Campaign> => [
              results[result].name,
              (row) => <a href={link(row.campaign, result)}>{count(countOf(row, result))}</a>,
              "number",
            ],
          ),
          ["Share confirmed", (row) => <Share part={row.confirmed} whole={row.started} />, "number"],
        ]}
      />
    </Screen>
  );
});
