import { z } from "zod";
import { date } from "../../api/schemas/fields.ts";
import { validate } from "../../api/validation.ts";
import { requireDataUser } from "../../data-users/accounts.ts";
import { findOccupant, type Occupant } from "../../identity/meter.ts";
import { dismissDispute, erasePerson, makeVoid, takeVoidBack } from "../../operations/index.ts";
import { noSuchVoid, type VoidTarget } from "../../operations/voids.ts";
import { ApiError, type Context, dateColumn, maskEmail } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { requireVisible } from "../../staff/permissions.ts";
import { addressBehind } from "../pages/records.ts";
import type { StoredTarget } from "../pages/voids.ts";
import type { Params } from "../params.ts";
import { type Action, counted, type Form } from "./action.ts";

const dryRun = { reason: "A preview", dryRun: true };

function nounOf(target: VoidTarget): string {
  return "sourceReference" in target ? "tenancy change" : "record";
}

/** Undefined if there is nothing to void. */
export async function voidEffects(
  ctx: Context,
  { staffId }: Member,
  target: VoidTarget,
): Promise<string[] | undefined> {
  const { voided, meters, restored, requestsEnded } = await makeVoid(ctx, staffId, target, dryRun);
  if (voided === 0) return undefined;
  return [
    `Voids ${counted(voided, nounOf(target))} at ${counted(meters, "meter")}. What is void no longer decides who lives there.`,
    restored > 0 ? `${counted(restored, "other record")} will be current again.` : "No other record becomes current.",
    requestsEnded > 0
      ? `Ends ${counted(requestsEnded, "open request")} for good. Requests stay ended if the void is taken back.`
      : "No open request ends.",
    "Nothing is erased, and the void itself can be taken back.",
  ];
}

async function claimOf(ctx: Context, { ir, duid, givenEmail: email, moveInDate }: Occupant): Promise<string> {
  const { displayName } = await requireDataUser(ctx, duid);
  return `In ${ir}, ${displayName} says that ${email ? maskEmail(email) : "someone"} moved in on ${moveInDate}.`;
}

type Voiding = Pick<Form, "title" | "button" | "back" | "fields"> & {
  about?: string;
  targetOf(typed: Params): VoidTarget;
};

async function voiding(
  ctx: Context,
  member: Member,
  { record, company, change, import: importId }: Params,
): Promise<Voiding> {
  const { models } = ctx.db;
  if (record) {
    const occupant = requireVisible(member, await findOccupant(ctx, record));
    const { ir, mpxn } = occupant;
    const about = await claimOf(ctx, occupant);
    const back = `/console/meters/${mpxn}`;
    return { title: `Void a record at meter ${mpxn}`, button: "Void record", back, about, targetOf: () => ({ ir }) };
  }
  if (change) {
    const { mpxn } = requireVisible(
      member,
      await models.tenancyChange.findUnique({ where: { sourceReference: change } }),
    );
    const [title, back] = [`Void a tenancy change at meter ${mpxn}`, `/console/meters/${mpxn}`];
    return { title, button: "Void tenancy change", back, targetOf: () => ({ sourceReference: change }) };
  }
  const { duid, displayName } = requireVisible(
    member,
    await models.dataUser.findUnique({ where: { duid: company ?? "" } }),
  );
  const back = "/console/voids";
  if (importId)
    return {
      title: `Undo the import ${importId} of ${displayName}`,
      button: "Undo import",
      back,
      targetOf: () => ({ duid, importId }),
    };
  return {
    title: `Void records of ${displayName}`,
    button: "Void records",
    back,
    fields: [
      { name: "created-from", label: "Made on or after", hint: "A date, like 2026-03-01. Leave it blank for all." },
    ],
    targetOf(typed) {
      const from = validate(z.object({ "created-from": date.optional() }), typed)["created-from"];
      return { duid, createdFrom: from ? dateColumn(from) : undefined };
    },
  };
}

export const voidRecords: Action = async (ctx, member, params) => {
  const { targetOf, about, ...form } = await voiding(ctx, member, params);
  return {
    ...form,
    isDangerous: true,
    async plan(typed) {
      const target = targetOf(typed);
      const effects = await voidEffects(ctx, member, target);
      if (!effects)
        throw new ApiError("CON001", "Nothing matches that is not void already, so there is nothing to void.");
      return {
        effects: [...(about ? [about] : []), ...effects],
        async perform(reason) {
          const { voided } = await makeVoid(ctx, member.staffId, target, { reason, dryRun: false });
          return { done: `${counted(voided, nounOf(target))} voided.` };
        },
      };
    },
  };
};

/** What a void was of, as a sentence or two. */
async function describeVoid(ctx: Context, target: StoredTarget, voided: number): Promise<string> {
  const { ir, duid, importId, createdFrom, sourceReference } = target;
  if (duid) {
    const { displayName } = await requireDataUser(ctx, duid);
    const which = `${importId ? ` from the import ${importId}` : ""}${createdFrom ? ` made since ${createdFrom.slice(0, 10)}` : ""}`;
    return `Brings back ${counted(voided, "record")} of ${displayName}${which}.`;
  }
  if (sourceReference) {
    const change = await ctx.db.models.tenancyChange.findUnique({ where: { sourceReference } });
    const where = change
      ? ` at meter ${change.mpxn}, effective ${change.effectiveDate.toISOString().slice(0, 10)}`
      : "";
    return `Brings back the tenancy change ${sourceReference}${where}.`;
  }
  const record = await findOccupant(ctx, ir ?? "");
  return record
    ? `Brings back a record at meter ${record.mpxn}. ${await claimOf(ctx, record)}`
    : `Brings back the record ${ir}.`;
}

export const takeBack: Action = async (ctx, { staffId }, { vid = "" }) => {
  const made = await ctx.db.models.void.findUnique({ where: { vid } });
  if (!made) throw noSuchVoid();
  if (made.takenBackAt) throw new ApiError("CON001", "This void was already taken back. Nothing more is needed.");
  return {
    title: "Take back a void",
    button: "Take back",
    back: "/console/voids",
    plan: async () => ({
      effects: [
        await describeVoid(ctx, made.target as StoredTarget, made.voided),
        "Whoever the void made current will be displaced again, or ended if it was of a tenancy change. Their open requests by meter number end.",
        "Requests that the void ended stay ended.",
      ],
      perform: () => takeVoidBack(ctx, staffId, vid).then(() => ({ done: "The void is taken back." })),
    }),
  };
};

export const dismiss: Action = async (ctx, { staffId }, { dispute: id = "" }) => {
  const dispute = await ctx.db.models.dispute.findUnique({ where: { id } });
  if (!dispute) throw new ApiError("NOT001", "No open dispute has that id. It may have been settled already.");
  return {
    title: `Dismiss the dispute at meter ${dispute.mpxn}`,
    button: "Dismiss dispute",
    back: "/console/disputes",
    plan: async () => ({
      effects: [
        dispute.noticeId
          ? "Sets the objection aside, so it no longer makes the newcomer disputed."
          : "Closes their request for a look. They stay displaced.",
        "No record changes. If they are right, cancel and void the false record instead.",
      ],
      perform: (reason) => dismissDispute(ctx, staffId, id, reason).then(() => ({ done: "The dispute is dismissed." })),
    }),
  };
};

export const erase: Action = async (ctx, { staffId }, { person = "" }) => {
  const email = await addressBehind(ctx, person);
  return {
    title: `Erase ${maskEmail(email)}`,
    button: "Erase person",
    isDangerous: true,
    back: `/console/people/${person}`,
    async plan() {
      const would = await erasePerson(ctx, staffId, email, dryRun);
      return {
        effects: [
          `Erases the person, their passkeys, and ${counted(would.recordsErased, "record")} naming them.`,
          `Withdraws ${counted(would.consentsWithdrawn, "consent")}. A holder with a webhook for withdrawals is told.`,
          "This cannot be undone.",
        ],
        async perform(reason) {
          const did = await erasePerson(ctx, staffId, email, { reason, dryRun: false });
          const done = `${counted(did.recordsErased, "record")} erased, and ${counted(did.consentsWithdrawn, "consent")} withdrawn.`;
          return { done, next: "/console" };
        },
      };
    },
  };
};
