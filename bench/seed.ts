import { hash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { newRecordRow } from "../src/identity/records.ts";
import { systemClock } from "../src/platform/clock.ts";
import type { Context } from "../src/platform/context.ts";
import { Keyring } from "../src/platform/keyring.ts";
import { query } from "../test/support/postgres.ts";
import { emailOf } from "./load.ts";

/** Spread over the key space, as real meter numbers are. */
export const meterOf = (customer: number): string => String(1e12 + ((customer * 7_919_113) % 1e12));
export const pastTokenOf = (customer: number): string => `mlr_${hash("md5", String(customer)).slice(0, 24)}`;

export const PAST_CAMPAIGN = "last-year";

const BATCH = 20_000;

/** Records sealed as the service seals them, each with a confirmed re-identification and their audit events. */
export async function seed(url: string, secretKey: string, duid: string, customers: number): Promise<void> {
  const ctx = { keyring: new Keyring([Buffer.from(secretKey, "base64")]), clock: systemClock } as Context;
  let inserting: Promise<unknown> = Promise.resolve();
  for (let from = 0; from < customers; from += BATCH) {
    const rows = Array.from({ length: Math.min(BATCH, customers - from) }, (_, index) => {
      const n = from + index;
      const personal = {
        email: emailOf(n),
        address: { addressLine1: `${n} Sample Street`, townCity: "Sampleton", postcode: "ZZ99 9ZZ" },
      };
      const row = newRecordRow(ctx, duid, {
        mpxn: meterOf(n),
        moveInDate: "2021-06-01",
        expressedBy: "data-subject",
        personal,
      });
      return {
        ir: row.ir,
        mpxn: row.mpxn,
        sealed: row.sealed,
        hash: row.emailHash,
        handle: row.userHandle,
        token: pastTokenOf(n),
      };
    });
    await inserting;
    inserting = query(url, INSERT, [JSON.stringify(rows), duid]);
    // Lets the batch be sent, so that the next is sealed while this one is stored.
    await sleep(150);
  }
  await inserting;
  await query(url, "VACUUM ANALYZE");
}

const INSERT = `
  WITH given AS (
    SELECT *, jsonb_build_object('ir', ir, 'factor', 'email', 'emailVersion', 1) AS proof, now() - interval '30 days' AS at
    FROM json_to_recordset($1::json) AS g (ir text, mpxn text, sealed text, hash text, handle text, token text)
  ), records AS (
    INSERT INTO identity_records (ir, duid, mpxn, move_in_date, expressed_by, sealed, email_hash, email_set_at,
      email_version, had_passkey, user_handle, revision, created_at, created_in_error)
    SELECT ir, $2, mpxn, '2021-06-01', 'data-subject', sealed, hash, at, 1, false, handle, 1, at, false FROM given
  ), requests AS (
    INSERT INTO reidentifications (token_ref, secret_hash, duid, mpxn, method, by_meter, candidate_irs, return_url,
      email_fallback, status, mail_job_id, mail_failed, mailed_proof, proof, browser_hash, evidence, receipt,
      created_at, expires_at, confirmed_at, campaign, subject, occupancy)
    SELECT token, handle, $2, mpxn, 'magic-link', true, ARRAY[ir], 'https://app.example/done', false, 'confirmed',
      'job' || substr(token, 4), false, proof, proof, handle,
      '{"factor": "email", "record-verification": "none", "own-record": true}', repeat(handle, 11), at, at, at,
      '${PAST_CAMPAIGN}', 'sub' || substr(token, 4), 'claimed' FROM given
  )
  INSERT INTO audit_events (at, actor, action, subject, related, transaction_id)
  SELECT at, $2, action, CASE WHEN action LIKE 'identity%' THEN ir ELSE token END, ir, 'tid' || substr(token, 4)
  FROM given, unnest(ARRAY['identity-record.created', 'reidentification.started.magic-link', 'reidentification.confirmed']) action`;
