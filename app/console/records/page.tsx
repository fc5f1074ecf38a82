import { Filters } from "@/app/console/_components/fields.tsx";
import { Records } from "@/app/console/_components/lists.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/records", ({ duid, items, nextCursor }) => (
  <Screen title="Records" note="What a company says about who lives at a meter.">
    <Filters needsCompany />
    <Records
      title="Newest first"
      rows={items}
      nextCursor={nextCursor}
      empty={
        duid
          ? "There are none yet. They are made through the API, or by consent-id import."
          : "Choose a company to see its records, or search for a meter."
      }
    />
  </Screen>
));
