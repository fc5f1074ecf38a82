import { Access, Records, Requests } from "@/app/console/_components/lists.tsx";
import { Card, Facts } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/search", ({ records, access, requests }, { reference, meter }) => (
  <Screen
    title={meter ? `Meter ${meter}` : reference ? `Reference ${reference}` : "Search"}
    note={reference && "Requests can share a reference. Ask which company wrote, or for the end of the meter number."}
  >
    {records && (
      <Records rows={records} empty="You have no record here. You can still start a request by its meter number." />
    )}
    {access && <Access rows={access} empty="You have no access record at this meter." />}
    {requests && <Requests rows={requests} empty="There has been no such request in the last 90 days." />}
    {!records && !requests && (
      <Card title="What you can look up">
        <Facts
          facts={[
            ["A mail's reference", "The letters in brackets at the end of its subject, or the whole subject."],
            ["A meter number", "Electricity or gas, as printed on a bill. Spaces and dashes do not matter."],
            ["An email address", "The whole of it. It is never put in a URL or the audit trail."],
            [
              "An id",
              "Any that the API gives, such as a token-ref, an ir, an access key or a DUID. Those may be shortened, as in our tables.",
            ],
          ]}
        />
      </Card>
    )}
  </Screen>
));
