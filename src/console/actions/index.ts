import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { text } from "../../api/schemas/fields.ts";
import { validate } from "../../api/validation.ts";
import { ApiError, type Context, DAY, recordReason, refund, sha256, spend } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import type { ActionName } from "../../staff/permissions.ts";
import { hasFlash, leaveFlash, resumeSession, type Session } from "../../staff/sessions.ts";
import { auditLookUp, isRefusal, type Opened, open, type Refusal, refusalOf, requirePermitted } from "../gate.ts";
import { type Params, tidy } from "../params.ts";
import { type Action, type Form, type Shown, shown } from "./action.ts";
import * as companies from "./companies.ts";
import * as disputes from "./disputes.ts";
import { erase } from "./erasure.ts";
import * as holds from "./holds.ts";
import * as letters from "./letters.ts";
import * as records from "./records.ts";
import * as staff from "./staff.ts";
import * as webhooks from "./webhooks.ts";

const actions: Record<ActionName, Action> = {
  "admit-company": companies.admit,
  "change-company": companies.change,
  "suspend-company": companies.suspend,
  "restore-company": companies.restore,
  "rotate-secret": companies.rotate,
  "change-return-urls": companies.changeReturnUrls,
  "release-mail": holds.release,
  void: records.voidRecords,
  "take-back-void": records.takeBack,
  "dismiss-dispute": disputes.dismiss,
  "uphold-dispute": disputes.uphold,
  "erase-person": erase,
  "print-letters": letters.print,
  "invite-staff": staff.invite,
  "remove-staff": staff.remove,
  "resend-event": webhooks.resend,
  "test-webhook": webhooks.test,
};

function actionNamed(name: string): Action {
  if (Object.hasOwn(actions, name)) return actions[name as ActionName];
  throw new ApiError("NOT001", "There is no such action. Start again from its page.");
}

const withReason = z.object({ reason: text(500) });

function needsReason({ role }: Member): boolean {
  return role === "operator";
}

/** Without `effects`, the fields have still to be filled in. */
export type Preview = Omit<Form, "plan"> & Partial<Shown> & { needsReason: boolean };

export function previewAction(
  ctx: Context,
  sessionId: string | undefined,
  name: string,
  target: Params,
): Promise<Opened<Preview>> {
  return open(ctx, sessionId, name, target, async ({ member, flash }) => {
    const { plan, ...form } = await actionNamed(name)(ctx, member, tidy(target));
    const areFieldsGood = !flash.problem || flash.field === "reason" || flash.field === "seen";
    const isFilledIn = !form.fields || (flash.typed && !flash.isEditing && areFieldsGood);
    const { effects, seen }: Partial<Shown> = isFilledIn ? shown(await plan(tidy(flash.typed ?? {}))) : {};
    await auditLookUp(ctx, member, `previewed.${name}`, Object.values(target));
    return { ...form, effects, seen, needsReason: needsReason(member) };
  });
}

/**
 * `form` is a random value from the page that showed the preview. Without it, this only asks for a preview, or with
 * `isEditing`, for the fields again.
 */
export type Submission = {
  name: string;
  target: Params;
  typed: Params;
  form?: string;
  seen?: string;
  isEditing?: boolean;
};

/** `next` is where to go. With neither, it is back to the preview. */
export type Submitted = { next?: string; refusal?: Refusal };

function hasChanged({ ifChanging = "" }: Form): ApiError {
  const message = `Nothing was done, because its effect has changed since you saw it. Read this fresh preview. ${ifChanging}`;
  return new ApiError("CON001", message.trim(), { field: "seen" });
}

async function perform(ctx: Context, session: Session, form: Form, submission: Submission): Promise<Submitted> {
  const typed = tidy(submission.typed);
  // The second half of a double click would make a second company, or a secret that nobody sees.
  const once = { ids: [sha256(`form ${session.idHash} ${submission.form}`)], limit: 1, periodSeconds: DAY };
  if (!(await spend(ctx, once))) {
    // The browser shows only this half's answer, so it waits for what the first half has to say.
    for (let tries = 0; tries < 20 && !(await hasFlash(ctx, session)); tries += 1) await sleep(100);
    return { next: form.back };
  }
  try {
    const plan = await form.plan(typed);
    const { reason } = needsReason(session.member) ? validate(withReason, typed) : { reason: "" };
    if (shown(plan).seen !== submission.seen) throw hasChanged(form);
    // First, so that no change is ever without its reason.
    if (reason) await recordReason(ctx, reason);
    const { next = form.back, ...flash } = await plan.perform(reason);
    await leaveFlash(ctx, session, flash);
    return { next };
  } catch (error) {
    await refund(ctx, once);
    throw error;
  }
}

async function submitForm(ctx: Context, session: Session, form: Form, submission: Submission): Promise<Submitted> {
  const { typed, isEditing } = submission;
  try {
    if (submission.form) return await perform(ctx, session, form, submission);
    if (!isEditing) await form.plan(tidy(typed));
    await leaveFlash(ctx, session, { typed, isEditing });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    await leaveFlash(ctx, session, { typed, ...problemOf(error, form) });
  }
  return {};
}

/** The API's message, with the field called by its label. */
function problemOf({ faults: [fault], message }: ApiError, { fields = [] }: Form): { problem: string; field?: string } {
  const [, field, line] = /^([\w-]+)(?:\[(\d+)\])?/.exec(fault?.field ?? "") ?? [];
  const label = field === "reason" ? "Reason" : fields.find(({ name }) => name === field)?.label;
  if (!label || !fault?.field || !message.startsWith(fault.field)) return { problem: message, field };
  return { problem: label + (line ? `: line ${Number(line) + 1}` : "") + message.slice(fault.field.length), field };
}

/** Undefined is nobody signed in. */
export async function submitAction(
  ctx: Context,
  sessionId: string | undefined,
  submission: Submission,
): Promise<Submitted | undefined> {
  const session = await resumeSession(ctx, sessionId);
  if (!session) return undefined;
  try {
    await requirePermitted(ctx, session.member, submission.name);
    const form = await actionNamed(submission.name)(ctx, session.member, tidy(submission.target));
    return await submitForm(ctx, session, form, submission);
  } catch (error) {
    return { refusal: await refusalOf(ctx, session.member, submission.target, error) };
  }
}
