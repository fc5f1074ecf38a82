import type { ConsentRequest } from "../access/consent-request.ts";
import { raw, type Sql, type SqlContext } from "../platform/index.ts";
import { boundTo } from "../platform/keyring.ts";
import type { Language } from "../text/index.ts";
import type { Proof, Scope } from "./proof.ts";
import type { Method, State } from "./states.ts";

export type Row = State &
  Scope & {
    tokenRef: string;
    duid: string;
    /** Null for a start with no meter, until its customer agrees. */
    mpxn: string | null;
    method: Method;
    /** The other meters that its consent is for. */
    alsoMpxns: string[];
    asksConsent: boolean;
    campaign: string | null;
    sealed: string | null;
    expiresAt: Date;
    confirmedAt: Date | null;
    /** When the wait of the newcomer who confirmed it ends, as it stood then. */
    settlesBy: Date | null;
    proof: Proof | null;
    spentOn: string | null;
    mailJobId: string | null;
    mailFailed: boolean;
  };

/** The rest of the row, which only the customer's pages need. */
export type JourneyRow = Row & {
  language: Language | null;
  returnUrl: string | null;
  emailFallback: boolean;
  sealedTerms: string | null;
  mailedProof: Proof | null;
  browserHash: string | null;
  createdAt: Date;
};

export const rowColumns: Sql = raw(`
  r.token_ref AS "tokenRef", r.duid, r.mpxn, r.method, r.by_meter AS "byMeter", r.candidate_irs AS "candidateIrs",
  r.settles_by AS "settlesBy",
  r.sealed, r.status, r.reason, r.expires_at AS "expiresAt", r.confirmed_at AS "confirmedAt", r.proof, r.campaign,
  r.sealed_terms IS NOT NULL AS "asksConsent",
  r.person_ids AS "personIds", r.also_mpxns AS "alsoMpxns", r.person_only AS "personOnly", r.spent_on AS "spentOn", r.mail_job_id AS "mailJobId", r.mail_failed AS "mailFailed"`);

export const journeyColumns: Sql = raw(`${rowColumns.text},
  r.language, r.return_url AS "returnUrl", r.email_fallback AS "emailFallback", r.mailed_proof AS "mailedProof",
  r.browser_hash AS "browserHash",
  r.created_at AS "createdAt", r.sealed_terms AS "sealedTerms"`);

export type Sealed = { state?: string; matchCode?: string };

export function openSealed(ctx: SqlContext, { tokenRef, sealed }: Pick<Row, "tokenRef" | "sealed">): Sealed {
  return sealed ? ctx.keyring.open<Sealed>(tokenRef, sealed) : {};
}

export function sealTerms(ctx: SqlContext, tokenRef: string, request: ConsentRequest): string {
  return ctx.keyring.seal(boundTo(tokenRef, "sealed_terms"), request);
}

/** The consent that the customer is asked for, if any. */
export function openTerms(
  ctx: SqlContext,
  { tokenRef, sealedTerms }: Pick<JourneyRow, "tokenRef" | "sealedTerms">,
): ConsentRequest | undefined {
  return sealedTerms ? ctx.keyring.open<ConsentRequest>(boundTo(tokenRef, "sealed_terms"), sealedTerms) : undefined;
}
