import { Access, Records, Requests } from "@/app/console/_components/lists.tsx";
import { Act } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/people/[id]", ({ id, email, hasProved, passkeys, records, access, requests }) => (
  <Screen
    title={email}
    note={
      hasProved
        ? `They have proved this address, and have ${passkeys === 1 ? "1 passkey" : `${passkeys} passkeys`}.`
        : "Records name this address. We hold no proof of it yet."
    }
    actions={
      <Act action="erase-person" target={{ person: id }}>
        Erase person
      </Act>
    }
  >
    <Records rows={records} empty="No record names them now, so no request can reach them." />
    <Requests
      rows={requests}
      empty="None in the last 90 days. If they expected one, look at the meter: it may have gone to someone else."
    />
    <Access rows={access} empty="No company has registered access in their name." />
  </Screen>
));
