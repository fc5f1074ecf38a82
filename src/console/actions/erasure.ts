import { eraseById, previewErasure } from "../../operations/erasure.ts";
import { maskEmail } from "../../platform/index.ts";
import { requirePerson } from "../people.ts";
import { type Action, counted, WAIT_SECONDS } from "./action.ts";
import { describeEffect } from "./effects.ts";

export const erase: Action = async (ctx, { staffId }, { person: id = "" }) => {
  const { personId, email } = await requirePerson(ctx, id);
  return {
    title: `Erase ${email ? maskEmail(email) : "this person"}`,
    button: "Erase person",
    isDangerous: true,
    back: `/console/people/${id}`,
    async plan() {
      const { recordsErased, consentsWithdrawn, effect } = await previewErasure(ctx, staffId, personId);
      return {
        effects: [
          `Erases the person, their passkeys, and ${counted(recordsErased, "record")} naming them.`,
          `Withdraws ${counted(consentsWithdrawn, "consent")}. A holder with a webhook for withdrawals is told.`,
          ...(await describeEffect(ctx, effect)),
          "This cannot be undone.",
        ],
        digest: effect.digest,
        async perform(reason) {
          const did = await eraseById(ctx, staffId, personId, { reason, seconds: WAIT_SECONDS });
          if (did.resumeAt) return { done: "The erasure has begun, and goes on by itself.", next: "/console/voids" };
          const done = `${counted(did.recordsErased, "record")} erased, and ${counted(did.consentsWithdrawn, "consent")} withdrawn.`;
          return { done, next: "/console" };
        },
      };
    },
  };
};
