import type { ReactNode } from "react";
import type { DescribedDispute } from "@/src/occupancy/oversight.ts";
import { may } from "../_lib/frame.ts";
import { count } from "../_lib/words.ts";
import { Act, MeterRef, Table, When } from "./parts.tsx";

export const answers: Record<string, string> = {
  "moved-out": "I have moved out",
  housemate: "Someone else lives here too",
  "nobody-else": "Nobody else lives here",
  "was-me": "That was me",
  "not-me": "That was not me",
};

export function Disputes(props: { rows: DescribedDispute[]; nextCursor?: string | null }): ReactNode {
  return (
    <Table
      {...props}
      title="Open disputes"
      empty="There is nothing to settle. One appears here when someone objects to a newcomer, or says that they still live at a meter."
      columns={[
        ["Meter", (row) => <MeterRef mpxn={row.mpxn} />],
        ["Opened", (row) => <When at={row.openedAt} />],
        [
          "Raised by",
          ({ raisedBy, raiserIrs: [ir] }) => (ir ? <a href={`/console/people/${ir}`}>{raisedBy}</a> : raisedBy),
        ],
        [
          "They say",
          ({ kind }) => (
            <span className="sentence">
              {kind === "objection" ? "A newcomer does not live there" : "They still live there"}
            </span>
          ),
        ],
        [
          "Records in doubt",
          ({ disputeId, disputedIrs }) => (
            <a href={`/console/disputes/${disputeId}`}>{count(disputedIrs.length)}: see the evidence</a>
          ),
        ],
        may("dismiss-dispute") && [
          "Action",
          ({ disputeId, disputedIrs }) => (
            <div className="row">
              {disputedIrs.length > 0 && (
                <Act action="uphold-dispute" target={{ dispute: disputeId }}>
                  Uphold
                </Act>
              )}
              <Act action="dismiss-dispute" target={{ dispute: disputeId }}>
                Dismiss
              </Act>
            </div>
          ),
        ],
      ]}
    />
  );
}
