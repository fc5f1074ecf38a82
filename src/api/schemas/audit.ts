import { z } from "zod";
import { nextCursor, paging, reference, time, utcTime } from "./fields.ts";

const actor = "A DUID, a staff id, `operator`, `customer` or `service`.";

export const auditQuery = z.object({
  subject: reference.optional().meta({ description: "A token-ref, ir, ak, wid, staff id or DUID." }),
  actor: reference.optional().meta({ description: actor }),
  from: time.optional().meta({ description: "Events in this second or later." }),
  to: time.optional().meta({ description: "Events in this second or earlier." }),
  order: z.enum(["oldest", "newest"]).optional().meta({ description: "Which come first. The default is `oldest`." }),
  ...paging,
});

export const auditReply = z.object({
  "audit-events": z.array(
    z.object({
      at: utcTime,
      actor: z.string().meta({ description: actor }),
      action: z.string(),
      subject: z.string(),
      related: z.string().nullable().meta({ description: "For a re-identification, the record challenged or proved." }),
      reason: z.string().nullable().meta({ description: "What the operator gave as the reason, if anything." }),
      "transaction-id": z.string().nullable(),
    }),
  ),
  ...nextCursor,
});
