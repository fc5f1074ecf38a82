import { withQuery } from "@/app/_lib/query.ts";
import { Act, Card, Facts, Lines, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { currentFrame, isDesk, may } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { companyRoleNames, count } from "@/app/console/_lib/words.ts";

const activity = {
  "": "Today",
  "/requests": "Requests",
  "/campaigns": "Campaigns",
  "/records": "Records",
  "/access-records": "Access records",
  "/webhooks": "Webhooks",
  "/voids": "Imports",
};

export default consolePage("/console/companies/[id]", (company) => {
  const { duid, status, previousSecretUntil, requestsPerMinute } = company;
  // A provider only checks keys, so it has no records, requests or webhooks.
  const isProvider = company.role === "provider";
  const target = { company: duid };
  const hasOldSecret = previousSecretUntil && previousSecretUntil > currentFrame().now;
  const actions = (
    <>
      <Act action="change-company" target={target}>
        Change
      </Act>
      <Act action="change-return-urls" target={target}>
        Change return URLs
      </Act>
      <Act action="rotate-secret" target={target}>
        Rotate secret
      </Act>
      <Act action="invite-staff" target={target}>
        Invite its staff
      </Act>
      {!isProvider && (
        <Act action="void" target={target}>
          Void records
        </Act>
      )}
      {status === "active" ? (
        <Act action="suspend-company" target={target}>
          Suspend
        </Act>
      ) : (
        <Act action="restore-company" target={target}>
          Make active
        </Act>
      )}
    </>
  );
  return (
    <Screen title={company.displayName} tag={<Tag>{status}</Tag>} note={<code>{duid}</code>} actions={actions}>
      <Card
        title="Details"
        aside={may("/console/audit") && <a href={`/console/audit?subject=${duid}`}>Its audit trail</a>}
      >
        <Facts
          facts={[
            ["Role", companyRoleNames[company.role]],
            [
              "Requests a minute",
              requestsPerMinute
                ? `${count(requestsPerMinute)}, its own limit`
                : `${count(company.usualLimit)}, the usual limit`,
            ],
            ["Contact URL", company.contactUrl ?? "None"],
            ["Return URLs", <Lines lines={company.returnUrls} />],
            ["Data types supported", <Lines lines={company.dataTypesSupported} />],
            ["Old secret works until", hasOldSecret && <When at={previousSecretUntil} />],
            ["Admitted", <When at={company.createdAt} />],
            ["Suspended", company.suspendedAt && <When at={company.suspendedAt} />],
          ]}
        />
      </Card>
      {isDesk() && !isProvider && (
        <Card title="Its activity">
          <p className="row padded">
            {Object.entries(activity).map(([path, name]) => (
              <a key={name} className="button" href={withQuery(`/console${path}`, target)}>
                {name}
              </a>
            ))}
          </p>
        </Card>
      )}
    </Screen>
  );
});
