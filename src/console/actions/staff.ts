import { newStaff } from "../../api/schemas/staff.ts";
import { validate } from "../../api/validation.ts";
import { requireDataUser } from "../../data-users/accounts.ts";
import { ApiError } from "../../platform/errors.ts";
import { inviteStaff, removeStaff, requireMember } from "../../staff/members.ts";
import type { Action } from "./action.ts";

const back = "/console/staff";

export const invite: Action = async (ctx, { staffId }, target) => {
  const companies = await ctx.db.models.dataUser.findMany({ orderBy: { displayName: "asc" } });
  return {
    title: "Invite someone to the console",
    button: "Send invitation",
    back,
    fields: [
      { name: "email", label: "Email address" },
      {
        name: "role",
        label: "Role",
        value: target.company && "data-user",
        options: [
          ["support", "Support"],
          ["operator", "Operator"],
          ["data-user", "A company's staff"],
        ],
      },
      {
        name: "duid",
        label: "Company",
        hint: "Only for a company's staff.",
        value: target.company,
        options: [["", "None"], ...companies.map(({ duid, displayName }): [string, string] => [duid, displayName])],
      },
    ],
    async plan(typed) {
      const { email, role, duid } = validate(newStaff, typed);
      const company = duid && (await requireDataUser(ctx, duid)).displayName;
      const may = {
        support: "see every company's activity and any meter, and change nothing",
        operator: "see everything, and take every action, including inviting and removing staff",
        "data-user": `see the activity of ${company}, rotate its secret and change its return URLs`,
      }[role];
      return {
        effects: [`Mails ${email} an invitation, which works once within 3 days.`, `They will be able to ${may}.`],
        async perform() {
          await inviteStaff(ctx, staffId, { email, role, duid: duid ?? undefined });
          return { done: `An invitation is on its way to ${email}.` };
        },
      };
    },
  };
};

export const remove: Action = async (ctx, member, target) => {
  const { staffId, email } = await requireMember(ctx, target.staff ?? "");
  if (staffId === member.staffId) throw new ApiError("CON001", "You cannot remove yourself. Ask another operator.");
  return {
    title: `Remove ${email}`,
    button: "Remove",
    isDangerous: true,
    back,
    plan: async () => ({
      effects: [
        "Their sessions end at once, and their passkeys and any invitation stop working.",
        "What they did stays in the audit trail.",
      ],
      perform: () => removeStaff(ctx, member.staffId, staffId).then(() => ({ done: `${email} is removed.` })),
    }),
  };
};
