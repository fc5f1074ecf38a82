import { findOccupant } from "../../identity/meter.ts";
import { eraseById, previewErasure } from "../../operations/erasure.ts";
import { personById } from "../../people/store.ts";
import { maskEmail } from "../../platform/index.ts";
import { notFound } from "../../staff/permissions.ts";
import { type Action, counted, WAIT_SECONDS } from "./action.ts";
import { describeEffect } from "./effects.ts";

/** By a person's id, or that of a record which names them. */
export const erase: Action = async (ctx, { staffId }, { person: id = "" }) => {
  const personId = id.startsWith("per_") ? id : ((await findOccupant(ctx, id))?.personId ?? "");
  const person = await personById(ctx, personId);
  if (!person) throw notFound();
  return {
    title: `Erase ${person.email ? maskEmail(person.email) : "this person"}`,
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
