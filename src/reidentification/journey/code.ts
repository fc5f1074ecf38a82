import { lastFour } from "../../identity/mpxn.ts";
import { type CodeSession, checkCode, issueCode } from "../../mail/codes.ts";
import { mailBudget, mailJob } from "../../mail/queue.ts";
import { jobWrite, wakeAfterCommit } from "../../outbox/jobs.ts";
import { audit, newId, spend } from "../../platform/index.ts";
import { codeEmail } from "../emails.ts";
import { emailProof } from "../proof.ts";
import { save } from "../store.ts";
import { expire } from "../transitions.ts";
import type { Action, Submitted } from "./action.ts";
import { extendedTo, lastMomentOf, saveTries } from "./request.ts";

function sessionOf({ request, position }: Submitted): CodeSession {
  return { ...request.challenge, email: position.awaited?.record.email };
}

/** "Email me a code". */
export const sendCode: Action = async (ctx, submitted) => {
  const { request, position, form } = submitted;
  const { tokenRef, duid, company } = request;
  const record = position.addressee;
  if (!record) return {};
  const mailJobId = newId("job");
  const { problem, changes, until } = await issueCode(ctx, sessionOf(submitted), {
    to: record.email,
    form,
    notAfter: lastMomentOf(ctx, request),
    charge: () => spend(ctx, mailBudget(ctx, duid, record.email)),
    async queue(code, seconds, until, nth) {
      const email = codeEmail({
        language: submitted.chosenLanguage ?? record.language ?? "en",
        company,
        meter: lastFour(record.mpxn),
        asksConsent: position.progress.asksConsent,
        otherMeters: request.alsoMpxns.length,
        tokenRef,
        code,
        seconds,
        nth,
      });
      const job = mailJob({ to: record.email, email, tokenRef, duid }, until, record.ir);
      await ctx.db.rows(jobWrite(ctx, job, undefined, mailJobId));
      return true;
    },
  });
  if (problem) return { problem };
  if (changes && until) {
    const mail = { mailedProof: emailProof(record), mailJobId, mailFailed: false };
    await saveTries(ctx, request, changes);
    await save(ctx, request, { ...mail, ...extendedTo(ctx, request, until) });
    await audit(ctx, "customer", "reidentification.code-sent", tokenRef);
    wakeAfterCommit(ctx, "mail");
  }
  return position.awaited ? { resent: true } : {};
};

/** "Continue". */
export const enterCode: Action = async (ctx, submitted) => {
  const { request, position, typed = "", form } = submitted;
  const { problem, changes } = await checkCode(ctx, sessionOf(submitted), typed, form);
  if (changes) await saveTries(ctx, request, changes);
  if (problem !== "too-many-codes") return problem ? { problem } : { proven: position.awaited };
  await expire(ctx, request, "too-many-attempts", "customer");
  return {};
};
