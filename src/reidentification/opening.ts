import type { Occupant } from "../identity/meter.ts";
import { type Mail, mailBudget, mailJob } from "../mail/queue.ts";
import { jobWrite, wakeAfterCommit } from "../outbox/jobs.ts";
import { auditWrite } from "../platform/audit.ts";
import { type Budget, spendWrite, waitFor } from "../platform/budgets.ts";
import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql, together } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { newId, sha256 } from "../platform/ids.ts";
import type { Language } from "../text/index.ts";
import type { Proof } from "./proof.ts";
import type { Sealed } from "./row.ts";
import type { Method } from "./states.ts";

/** A re-identification about to be stored. `secret` is its link token or passkey session id. */
export type Opening = Sealed & {
  tokenRef: string;
  secret: string;
  duid: string;
  method: Method;
  byMeter: boolean;
  records: Occupant[];
  expiresAt: Date;
  returnUrl?: string;
  language?: Language;
  emailFallback?: boolean;
  mail?: Mail;
  mailedProof?: Proof;
  proof?: Proof;
};

/**
 * Writes the row, its mail, the mail's charge to the budget and the audit event, in one statement.
 * False, with nothing written, if the record has changed since it was read.
 */
export async function storeOpening(ctx: SqlContext, opening: Opening): Promise<boolean> {
  const { mail, tokenRef, duid } = opening;
  const [record] = opening.records;
  if (!record) throw new Error("A re-identification needs a record");
  const budget = mail && mailBudget(ctx, duid, mail.to);
  const jobId = mail ? newId("job") : null;

  // The share lock makes an erasure wait for this statement, so it cannot miss the row or the mail.
  const unchanged = sql`SELECT FROM identity_records WHERE ir = ${record.ir} AND revision = ${record.revision} FOR SHARE`;
  const isUnchanged = sql`EXISTS (SELECT FROM unchanged)`;
  const allowed = budget ? sql`(SELECT count(*) FROM charged) = ${budget.ids.length}::int` : isUnchanged;
  const started = { actor: duid, action: `reidentification.started.${opening.method}`, subjects: [tokenRef] };
  const writes = {
    unchanged,
    charged: budget && spendWrite(ctx, budget, isUnchanged),
    queued: mail && jobId ? jobWrite(ctx, mailJob(mail, opening.expiresAt, record.ir), allowed, jobId) : undefined,
    stored: rowWrite(ctx, opening, record.mpxn, jobId, allowed),
    audited: auditWrite(ctx, { ...started, related: record.ir }, allowed),
  };
  const [result] = await ctx.db.rows<{ unchanged: boolean; allowed: boolean }>(
    together(writes, sql`SELECT ${isUnchanged} AS unchanged, ${allowed} AS allowed`),
  );
  if (!result?.unchanged) return false;
  if (budget && !result.allowed) throw await tooMuchMail(ctx, budget);
  if (mail) wakeAfterCommit(ctx, "mail");
  ctx.db.afterCommit(() => ctx.metrics.outcomes.inc({ method: opening.method, outcome: "started" }));
  return true;
}

function rowWrite(ctx: SqlContext, opening: Opening, mpxn: string, jobId: string | null, when: Sql): Sql {
  const { tokenRef, state, matchCode } = opening;
  const sealed =
    state === undefined && !matchCode ? null : ctx.keyring.seal(tokenRef, { state, matchCode } satisfies Sealed);
  const json = (proof: Proof | undefined): string | null => (proof ? JSON.stringify(proof) : null);
  return sql`
    INSERT INTO reidentifications (token_ref, secret_hash, duid, mpxn, method, by_meter, candidate_irs, language,
      return_url, email_fallback, sealed, status, mail_job_id, mail_failed, mailed_proof, proof, wrong_tries, created_at,
      expires_at)
    SELECT ${tokenRef}, ${sha256(opening.secret)}, ${opening.duid}, ${mpxn}, ${opening.method}, ${opening.byMeter}::boolean,
      ${opening.records.map(({ ir }) => ir)}::text[], ${opening.language ?? null}, ${opening.returnUrl ?? null},
      ${opening.emailFallback === true}::boolean, ${sealed}, 'pending', ${jobId}, false, ${json(opening.mailedProof)}::jsonb,
      ${json(opening.proof)}::jsonb, 0, ${ctx.clock.now()}::timestamptz, ${opening.expiresAt}::timestamptz
    WHERE ${when}`;
}

async function tooMuchMail(ctx: SqlContext, budget: Budget): Promise<ApiError> {
  const retryAfter = Math.max(1, await waitFor(ctx, budget));
  return new ApiError(
    "RATE001",
    `You have sent this customer ${budget.limit} emails in a quarter of an hour, which is the limit. Their earlier links still work. Try again in ${retryAfter} seconds.`,
    { retryAfter },
  );
}
