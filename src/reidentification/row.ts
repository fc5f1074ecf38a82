import type { SqlContext } from "../platform/context.ts";
import { raw, type Sql } from "../platform/database.ts";
import type { Language } from "../text/index.ts";
import type { Proof, Scope } from "./proof.ts";
import type { Evidence, Method, State } from "./states.ts";

export type Row = State &
  Scope & {
    tokenRef: string;
    duid: string;
    mpxn: string;
    method: Method;
    sealed: string | null;
    expiresAt: Date;
    confirmedAt: Date | null;
    proof: Proof | null;
    evidence: Evidence | null;
    receipt: string | null;
    spentOn: string | null;
    mailJobId: string | null;
    mailFailed: boolean;
  };

/** The rest of the row, which only the customer's pages need. */
export type SessionRow = Row & {
  language: Language | null;
  returnUrl: string | null;
  emailFallback: boolean;
  mailedProof: Proof | null;
  codeHash: string | null;
  wrongTries: number;
  challenge: string | null;
  browserHash: string | null;
  createdAt: Date;
};

export const rowColumns: Sql = raw(`
  r.token_ref AS "tokenRef", r.duid, r.mpxn, r.method, r.by_meter AS "byMeter", r.candidate_irs AS "candidateIrs",
  r.sealed, r.status, r.reason, r.expires_at AS "expiresAt", r.confirmed_at AS "confirmedAt", r.proof, r.evidence,
  r.receipt, r.spent_on AS "spentOn", r.mail_job_id AS "mailJobId", r.mail_failed AS "mailFailed"`);

export const sessionColumns: Sql = raw(`${rowColumns.text},
  r.language, r.return_url AS "returnUrl", r.email_fallback AS "emailFallback", r.mailed_proof AS "mailedProof",
  r.code_hash AS "codeHash", r.wrong_tries AS "wrongTries", r.challenge, r.browser_hash AS "browserHash",
  r.created_at AS "createdAt"`);

export type Sealed = { state?: string; matchCode?: string };

export function openSealed(ctx: SqlContext, { tokenRef, sealed }: Row): Sealed {
  return sealed ? ctx.keyring.open<Sealed>(tokenRef, sealed) : {};
}
