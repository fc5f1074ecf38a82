import type { ReactNode } from "react";
import type { ChangeItem } from "@/src/console/pages/address-changes.ts";
import { Table, type TableProps, Tag, When } from "./parts.tsx";

export function AddressChanges(props: TableProps<ChangeItem>): ReactNode {
  return (
    <Table
      {...props}
      columns={[
        ["From", (row) => <a href={`/console/people/${row.personId}`}>{row.from}</a>],
        ["To", (row) => row.to],
        ["State", (row) => <Tag>{row.state}</Tag>],
        ["In effect from", (row) => <When at={row.dueAt} />],
      ]}
    />
  );
}
