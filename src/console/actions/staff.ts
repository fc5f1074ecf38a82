import { newStaff } from "../../api/schemas/staff.ts";
import { validate } from "../../api/validation.ts";
import { requireDataUser } from "../../data-users/accounts.ts";
import { ApiError, type Context, pluck } from "../../platform/index.ts";
import {
  alreadyInvited,
  inviteesOf,
  inviteStaff,
  type Member,
  removeStaff,
  requireMember,
} from "../../staff/members.ts";
import type { Action } from "./action.ts";

const back = "/console/staff";

async function cancellations(ctx: Context, { staffId }: Member, lead: string): Promise<string[]> {
  const invitees = pluck(await inviteesOf(ctx, staffId), "email");
  return invitees.length > 0 ? [`${lead} the invitations that they sent to ${invitees.join(", ")}.`] : [];
}

async function replacements(ctx: Context, known: Member | undefined): Promise<string[]> {
  if (!known?.joinedAt) return known ? ["Their earlier invitation stops working."] : [];
  return [
    "They have joined before. Joining again ends their earlier passkeys and sessions.",
    ...(await cancellations(ctx, known, "It also cancels")),
    "Until then those still work. If a device is lost, remove them first, which shuts it out at once.",
  ];
}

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
      const invitee = { email, role, duid: duid ?? undefined };
      return {
        effects: [
          `Mails ${email} an invitation, which works once within 3 days.`,
          `They will be able to ${may}.`,
          ...(await replacements(ctx, await alreadyInvited(ctx, invitee))),
        ],
        async perform() {
          await inviteStaff(ctx, staffId, invitee);
          return { done: `An invitation is on its way to ${email}.` };
        },
      };
    },
  };
};

export const remove: Action = async (ctx, member, target) => {
  const leaver = await requireMember(ctx, target.staff ?? "");
  const { staffId, email } = leaver;
  if (staffId === member.staffId) throw new ApiError("CON001", "You cannot remove yourself. Ask another operator.");
  return {
    title: `Remove ${email}`,
    button: "Remove",
    isDangerous: true,
    back,
    plan: async () => ({
      effects: [
        "Their sessions end at once, and their passkeys and any invitation stop working.",
        ...(await cancellations(ctx, leaver, "Cancels")),
        "What they did stays in the audit trail.",
      ],
      perform: () => removeStaff(ctx, member.staffId, staffId).then(() => ({ done: `${email} is removed.` })),
    }),
  };
};
