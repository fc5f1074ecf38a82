import { Act, Ref, Table, Tag, When } from "@/app/console/_components/parts.tsx";
import { Screen } from "@/app/console/_components/screen.tsx";
import { currentFrame } from "@/app/console/_lib/frame.ts";
import { consolePage } from "@/app/console/_lib/page.tsx";
import { roleNames } from "@/app/console/_lib/words.ts";

export default consolePage("/console/staff", ({ items, nextCursor }) => {
  const { member, now } = currentFrame();
  return (
    <Screen
      title="Staff"
      note="For a new device, invite them again: joining replaces their passkey. If one is lost, remove them first."
      actions={<Act action="invite-staff">Invite someone</Act>}
    >
      <Table
        title="Who can open the console"
        rows={items}
        nextCursor={nextCursor}
        empty="There is nobody more."
        columns={[
          ["Address", (row) => <a href={`/console/audit?actor=${row.staffId}`}>{row.email}</a>],
          ["Role", (row) => roleNames[row.role]],
          ["Company", (row) => row.duid && <Ref id={row.duid} />],
          [
            "Status",
            (row) => (
              <Tag>
                {row.joinedAt ? "active" : (row.invitationExpiresAt ?? now) > now ? "invited" : "invitation ended"}
              </Tag>
            ),
          ],
          ["Last signed in", (row) => <When at={row.signedInAt} />],
          [
            "Action",
            (row) =>
              row.staffId === member.staffId ? (
                "You"
              ) : (
                <Act action="remove-staff" target={{ staff: row.staffId }}>
                  Remove
                </Act>
              ),
          ],
        ]}
      />
    </Screen>
  );
});
