import { AddressChanges } from "@/app/console/_components/address-changes.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/address-changes", ({ items, nextCursor }) => (
  <Screen
    title="Changes of address"
    note={`Each waits 3 days. Only the customer can stop one, with "Stop this change" in their account or by the link mailed to both addresses.`}
  >
    <AddressChanges
      title="Waiting, soonest first"
      rows={items}
      nextCursor={nextCursor}
      empty="None is waiting. A person's own page lists those that have been made."
    />
  </Screen>
));
