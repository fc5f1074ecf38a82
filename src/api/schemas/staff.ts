import { z } from "zod";
import { staffRoles } from "../../staff/roles.ts";
import { email, id, nextCursor, paging, reference, rule, utcTime } from "./fields.ts";

const role = z.enum(staffRoles);

export const newStaff = z
  .object({ email, role, duid: reference.nullish().meta({ description: "Their company, for the role `data-user`." }) })
  .check(
    rule(
      ["duid"],
      "is required for the role data-user. Add it",
      ({ role, duid }) => role !== "data-user" || duid != null,
    ),
    rule(
      ["duid"],
      "is only for the role data-user. Leave it out",
      ({ role, duid }) => role === "data-user" || duid == null,
    ),
  );

export const staffQuery = z.object(paging);

export const invitedReply = z.object({ "staff-id": id("staff") });

export const staffReply = z.object({
  staff: z.array(
    z.object({
      "staff-id": id("staff"),
      email: z.string(),
      role,
      duid: id("duid").nullable(),
      "created-at": utcTime,
      "joined-at": utcTime.nullable().meta({ description: "Null until they have created a passkey." }),
      "last-signed-in-at": utcTime.nullable(),
    }),
  ),
  ...nextCursor,
});
