import { listHolds, releaseHold } from "../../campaigns/holds.ts";
import { requireDataUser } from "../../data-users/accounts.ts";
import { MOST_BOUNCES } from "../../mail/holding.ts";
import { inTransaction } from "../../platform/index.ts";
import { type Action, counted } from "./action.ts";

export const release: Action = async (ctx, member, { company: duid = "" }) => {
  const { displayName } = await requireDataUser(ctx, duid);
  const [hold] = await listHolds(ctx, duid);
  return {
    title: `Release ${displayName}'s campaign mail`,
    button: "Release",
    back: "/console/bounces",
    ifChanging: "If the company is still adding to its campaign, ask it to pause.",
    plan: async () => ({
      effects: hold
        ? [
            `Sends up to ${counted(hold.waiting, "mail")}, leaving out any whose request has ended.`,
            `Holds the rest again if ${MOST_BOUNCES} more bounce.`,
          ]
        : ["Changes nothing, since its campaign mail is not held."],
      async perform() {
        await inTransaction(ctx, (inner) => releaseHold(inner, member.staffId, duid));
        return { done: `${displayName}'s campaign mail ${hold ? "is on its way again" : "was not held"}.` };
      },
    }),
  };
};
