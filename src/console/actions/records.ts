import { z } from "zod";
import { date } from "../../api/schemas/fields.ts";
import { validate } from "../../api/validation.ts";
import { requireDataUser } from "../../data-users/accounts.ts";
import { findOccupant, type Occupant, occupantsOf } from "../../identity/meter.ts";
import { withWholeProofs } from "../../identity/proof-store.ts";
import type { Void, VoidTarget } from "../../identity/void-store.ts";
import { type Scope, scopeOf } from "../../operations/void-slices.ts";
import {
  alreadyTakenBack,
  makeVoid,
  previewTakingBack,
  previewVoid,
  requireVoid,
  takeVoidBack,
} from "../../operations/voids.ts";
import { ApiError, type Context, dateColumn, maskEmail, pluck } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { requireVisible } from "../../staff/permissions.ts";
import type { Params } from "../params.ts";
import { type Action, counted, type Form, type Plan, WAIT_SECONDS } from "./action.ts";
import { describeEffect } from "./effects.ts";

function nounOf(target: VoidTarget): string {
  return "sourceReference" in target ? "tenancy change" : "record";
}

function pageOf({ vid }: Void): string {
  return `/console/voids?vid=${vid}`;
}

export function nothingToVoid(): ApiError {
  return new ApiError("CON001", "Nothing matches that is not void already, so there is nothing to void.");
}

/** Undefined if there is nothing to void. */
export async function planVoid(ctx: Context, { staffId }: Member, scope: Scope): Promise<Plan | undefined> {
  const { moved, meters, effect } = await previewVoid(ctx, staffId, scope);
  if (moved === 0) return undefined;
  const noun = nounOf(scope.target);
  return {
    effects: [
      ...(await claimsOf(ctx, scope.target)),
      `Voids ${counted(moved, noun)} at ${counted(meters, "meter")}. What is void no longer decides who lives there.`,
      ...(effect.restored > 0 ? [`${counted(effect.restored, "other record")} will be current again.`] : []),
      ...(await describeEffect(ctx, effect)),
      `Nothing is erased, and the void can be taken back${effect.requestsEnded > 0 ? ", though requests stay ended" : ""}.`,
    ],
    digest: effect.digest,
    async perform(reason) {
      const made = await makeVoid(ctx, staffId, scope, { reason, seconds: WAIT_SECONDS });
      if (made.state === "void") return { done: `${counted(made.voided, noun)} voided.` };
      const done =
        made.state === "running"
          ? "The void has begun, and goes on by itself."
          : "The void was taken back while it ran.";
      return { done, next: pageOf(made) };
    },
  };
}

async function claimOf(ctx: Context, { ir, duid, givenEmail: email, moveInDate, proof }: Occupant): Promise<string> {
  const who = email ? maskEmail(email) : "someone";
  if (proof)
    return `In ${ir}, ${who} proved the home with a letter printed on ${proof.printedOn}, and said that they moved in on ${moveInDate}.`;
  const { displayName } = await requireDataUser(ctx, duid);
  return `In ${ir}, ${displayName} says that ${who} moved in on ${moveInDate}.`;
}

const MOST_CLAIMS = 10;

/** What the records say that a void names one by one, and which other meters a proof among them brings in. */
async function claimsOf(ctx: Context, target: VoidTarget): Promise<string[]> {
  const irs = "irs" in target ? target.irs : "ir" in target ? [target.ir] : [];
  const [first] = irs;
  const mpxn = first && (await findOccupant(ctx, first))?.mpxn;
  if (!mpxn) return [];
  const records = (await occupantsOf(ctx, mpxn)).filter(({ ir }) => irs.includes(ir));
  records.sort((a, b) => a.ir.localeCompare(b.ir));
  const where = { ir: { in: await withWholeProofs(ctx, irs) }, mpxn: { not: mpxn } };
  const others = new Set(pluck(await ctx.db.models.identityRecord.findMany({ where }), "mpxn").sort());
  return [
    ...(await Promise.all(records.slice(0, MOST_CLAIMS).map((record) => claimOf(ctx, record)))),
    ...[...others].map((other) => `The same letter proves meter ${other}, so its record there is included.`),
  ];
}

type Voiding = Pick<Form, "title" | "button" | "back" | "fields"> & {
  targetOf(typed: Params): VoidTarget;
};

async function voiding(
  ctx: Context,
  member: Member,
  { record, company, change, import: importId }: Params,
): Promise<Voiding> {
  const { models } = ctx.db;
  if (record) {
    const { ir, mpxn } = requireVisible(member, await findOccupant(ctx, record));
    const back = `/console/meters/${mpxn}`;
    return { title: `Void a record at meter ${mpxn}`, button: "Void record", back, targetOf: () => ({ ir }) };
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
  const { targetOf, ...form } = await voiding(ctx, member, params);
  return {
    ...form,
    isDangerous: true,
    ifChanging: params.company && "If its records keep arriving, suspend the company first.",
    async plan(typed) {
      const plan = await planVoid(ctx, member, await scopeOf(ctx, targetOf(typed)));
      if (!plan) throw nothingToVoid();
      return plan;
    },
  };
};

/** What a void was of, after "Brings back". */
async function describeVoid(ctx: Context, target: VoidTarget, count: string, meters = 1): Promise<string> {
  if ("duid" in target) {
    const { duid, importId, createdFrom } = target;
    const since = createdFrom ? ` made since ${createdFrom.toISOString().slice(0, 10)}` : "";
    const { displayName } = await requireDataUser(ctx, duid);
    return `${count} of ${displayName}${importId ? ` from the import ${importId}` : ""}${since}`;
  }
  if ("sourceReference" in target) {
    const { mpxn, effectiveDate } = await ctx.db.models.tenancyChange.findUniqueOrThrow({ where: target });
    return `the tenancy change ${target.sourceReference} at meter ${mpxn}, effective ${effectiveDate.toISOString().slice(0, 10)}`;
  }
  if (meters > 1) return `${count} at ${counted(meters, "meter")}`;
  const record = await findOccupant(ctx, "ir" in target ? target.ir : (target.irs[0] ?? ""));
  return `${count} at meter ${record?.mpxn}`;
}

export const takeBack: Action = async (ctx, { staffId }, { vid = "" }) => {
  const made = await requireVoid(ctx, vid);
  if (made.takenBackAt) throw alreadyTakenBack();
  async function perform() {
    const { state } = await takeVoidBack(ctx, staffId, vid, WAIT_SECONDS);
    if (state === "taken-back") return { done: "The void is taken back." };
    return { done: "Taking the void back has begun, and goes on by itself.", next: pageOf(made) };
  }
  return {
    title: "Take back a void",
    button: "Take back",
    back: "/console/voids",
    async plan() {
      // What it has voided grows by the moment, so a preview that counted it could never be confirmed.
      if (made.state === "running") {
        const what = await describeVoid(ctx, made.target, `the ${nounOf(made.target)}s`);
        const effects = [
          `Stops the void, which is still running, and brings back ${what}.`,
          "Whoever it has made current is displaced again. Requests that it has ended stay ended.",
        ];
        return { effects, perform };
      }
      const { moved, meters, effect } = await previewTakingBack(ctx, staffId, made);
      const effects = [
        `Brings back ${await describeVoid(ctx, made.target, counted(moved, nounOf(made.target)), meters)}.`,
        ...(await claimsOf(ctx, made.target)),
        ...(await describeEffect(ctx, effect)),
        ...(made.requestsEnded > 0 ? ["Requests that the void ended stay ended."] : []),
      ];
      return { effects, digest: effect.digest, perform };
    },
  };
};
