import { Act, Ref, Table, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { consolePage } from "@/app/console/_lib/page.tsx";

export default consolePage("/console/companies", ({ items }) => (
  <Screen title="Companies" actions={<Act action="admit-company">Admit a company</Act>}>
    <Table
      title="By name"
      rows={items}
      empty="There are none yet. An operator can admit the first."
      columns={[
        ["Name", (row) => <Ref id={row.duid} />],
        ["Status", (row) => <Tag>{row.status}</Tag>],
        ["Role", (row) => (row.role === "dcc" ? "DCC" : row.role === "provider" ? "Data provider" : "Data User")],
        ["DUID", (row) => <code>{row.duid}</code>],
        ["Admitted", (row) => <When at={row.createdAt} format="date" />],
      ]}
    />
  </Screen>
));
