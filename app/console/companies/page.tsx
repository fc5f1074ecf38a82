import { Act, Ref, Table, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { companyRoleNames, count } from "@/app/console/_lib/words.ts";

export default consolePage("/console/companies", ({ items, usualLimit }) => (
  <Screen
    title="Companies"
    note="A limit in bold is the account's own. Set one with Change, on its page."
    actions={<Act action="admit-company">Admit a company</Act>}
  >
    <Table
      title="By name"
      rows={items}
      empty="There are none yet. An operator can admit the first."
      columns={[
        ["Name", (row) => <Ref id={row.duid} />],
        ["Status", (row) => <Tag>{row.status}</Tag>],
        ["Role", (row) => companyRoleNames[row.role]],
        ["DUID", (row) => <code>{row.duid}</code>],
        ["Admitted", (row) => <When at={row.createdAt} format="date" />],
        [
          "Requests a minute",
          (row) => (row.requestsPerMinute ? <b>{count(row.requestsPerMinute)}</b> : count(usualLimit)),
          "number",
        ],
      ]}
    />
  </Screen>
));
