import { Filters } from "@/app/console/_components/fields.tsx";
import { Access } from "@/app/console/_components/lists.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/access-records", ({ duid, items, nextCursor }) => (
  <Screen title="Access records" note="What a company may read from a meter, and on what basis.">
    <Filters needsCompany />
    <Access
      title="Newest first"
      rows={items}
      nextCursor={nextCursor}
      empty={
        duid
          ? "There are none yet. One is made when a customer agrees, or through the API."
          : "Choose a company to see its access records, or search for a meter."
      }
    />
  </Screen>
));
