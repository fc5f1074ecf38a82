import { requireDispute } from "../../occupancy/oversight.ts";
import { isDisplaced } from "../../occupancy/settling.ts";
import { previewDismissal, scopeOfUpholding } from "../../operations/disputes.ts";
import { dismissDispute } from "../../operations/index.ts";
import type { Action } from "./action.ts";
import { describeEffect } from "./effects.ts";
import { nothingToVoid, planVoid } from "./records.ts";

const back = "/console/disputes";

export const uphold: Action = async (ctx, member, { dispute: id = "" }) => {
  const { meter } = await requireDispute(ctx, id);
  return {
    title: `Uphold the dispute at meter ${meter.mpxn}`,
    button: "Uphold dispute",
    isDangerous: true,
    back,
    async plan() {
      const plan = await planVoid(ctx, member, await scopeOfUpholding(ctx, id));
      if (!plan) throw nothingToVoid();
      return {
        ...plan,
        perform: (reason) => plan.perform(reason).then(({ done }) => ({ done: `The dispute is upheld. ${done}` })),
      };
    },
  };
};

export const dismiss: Action = async (ctx, { staffId }, { dispute: id = "" }) => {
  const { meter, dispute } = await requireDispute(ctx, id);
  return {
    title: `Dismiss the dispute at meter ${meter.mpxn}`,
    button: "Dismiss dispute",
    back,
    async plan() {
      const effect = await previewDismissal(ctx, staffId, id, meter.mpxn);
      const { personId } = dispute;
      const staysOut =
        isDisplaced(meter, personId) &&
        !effect.examples.some((change) => change.id === personId && change.kind === "current");
      return {
        effects: [
          `${dispute.noticeId ? "Sets the objection aside" : "Closes their request for a look"}. No record changes.`,
          ...(staysOut ? ["Whoever raised it stays displaced, so their consents here do not cover."] : []),
          ...(await describeEffect(ctx, effect)),
        ],
        digest: effect.digest,
        async perform(reason) {
          await dismissDispute(ctx, staffId, id, reason);
          return { done: "The dispute is dismissed." };
        },
      };
    },
  };
};
