import { Filters } from "@/app/console/_components/fields.tsx";
import { Requests } from "@/app/console/_components/lists.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { formats, methodNames, resultOrder, results } from "@/app/console/_lib/words.ts";

export default consolePage("/console/requests", ({ filter, items, nextCursor }) => {
  const { campaign, createdFrom, createdBefore, mpxn } = filter;
  const narrowed = [
    campaign && `in the campaign ${campaign}`,
    mpxn && `at meter ${mpxn}`,
    createdFrom && `from ${formats.minute(createdFrom)}`,
    createdBefore && `before ${formats.minute(createdBefore)}`,
  ].filter(Boolean);
  return (
    <Screen
      title="Requests"
      note={narrowed.length > 0 ? `Started ${narrowed.join(", ")}.` : "Each is kept for 90 days."}
    >
      <Filters
        fields={[
          {
            name: "result",
            label: "Result",
            options: [["", "Any"], ...resultOrder.map((result): [string, string] => [result, results[result].name])],
          },
          { name: "method", label: "Method", options: [["", "Any"], ...Object.entries(methodNames)] },
        ]}
      />
      <Requests
        title="Newest first"
        rows={items}
        nextCursor={nextCursor}
        empty="No request matches. Clear a filter, or search for one by its reference."
      />
    </Screen>
  );
});
