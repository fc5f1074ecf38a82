import { hash } from "node:crypto";
import type { NewRecord } from "../src/identity/records.ts";
import { insertRecords } from "../src/identity/store.ts";
import { peopleAt } from "../src/people/store.ts";
import { addSeconds, DAY } from "../src/platform/clock.ts";
import type { Context } from "../src/platform/context.ts";
import type { Sql } from "../src/platform/database.ts";
import { newId } from "../src/platform/ids.ts";
import { Keyring } from "../src/platform/keyring.ts";
import { query } from "../test/support/postgres.ts";
import { emailOf } from "./load.ts";

/** Spread over the key space, as real meter numbers are. */
export const meterOf = (customer: number): string => String(1e12 + ((customer * 7_919_113) % 1e12));
export const pastTokenOf = (customer: number): string => `mlr_${hash("md5", String(customer)).slice(0, 24)}`;

export const PAST_CAMPAIGN = "last-year";

const BATCH = 20_000;

/** Stores records of a month ago, with their people, as the service does but with none of its limits. Gives their irs. */
export async function storeRecords(
  url: string,
  secretKey: string,
  duid: string,
  records: NewRecord[],
): Promise<string[]> {
  const ctx = {
    keyring: new Keyring([Buffer.from(secretKey, "base64")]),
    clock: { now: () => addSeconds(new Date(), -30 * DAY) },
    db: { rows: ({ text, values }: Sql) => query(url, text, values) },
  } as Context;
  const people = await peopleAt(
    ctx,
    records.flatMap(({ personal }) => personal.email ?? []),
  );
  const added = records.map((record) => ({
    ...record,
    ir: newId("ir"),
    personId: people.get(record.personal.email ?? "") ?? null,
  }));
  await insertRecords(ctx, duid, added);
  return added.map(({ ir }) => ir);
}

/** Each customer has a record, a confirmed re-identification and their audit events. */
export async function seed(url: string, secretKey: string, duid: string, customers: number): Promise<void> {
  for (let from = 0; from < customers; from += BATCH) {
    const batch = Array.from({ length: Math.min(BATCH, customers - from) }, (_, index) => from + index);
    const records = batch.map(
      (n): NewRecord => ({
        mpxn: meterOf(n),
        moveInDate: "2021-06-01",
        expressedBy: "data-subject",
        personal: {
          email: emailOf(n),
          address: { addressLine1: `${n} Sample Street`, townCity: "Sampleton", postcode: "ZZ99 9ZZ" },
        },
      }),
    );
    await query(url, CONFIRM, [await storeRecords(url, secretKey, duid, records), batch.map(pastTokenOf), duid]);
  }
  await query(url, "VACUUM ANALYZE");
}

const CONFIRM = `
  WITH given AS (
    SELECT ir, token, mpxn, person_id, rpad(md5(ir), 43, 'A') AS handle, created_at AS at, jsonb_build_object('ir', ir, 'factor', 'email') AS proof
    FROM unnest($1::text[], $2::text[]) AS g (ir, token) JOIN identity_records USING (ir) JOIN tenures USING (ir)
  ), proved AS (
    UPDATE people SET subject_seed = handle, user_handle = handle,
      subjects = jsonb_build_object($3::text, jsonb_build_object('seed', handle, 'at', extract(epoch FROM at) * 1000))
    FROM given WHERE people.person_id = given.person_id
  ), requests AS (
    INSERT INTO reidentifications (token_ref, secret_hash, duid, mpxn, method, by_meter, candidate_irs, person_ids, return_url,
      email_fallback, status, mail_job_id, mail_failed, mailed_proof, proof, browser_hash, evidence, receipt,
      created_at, expires_at, confirmed_at, campaign, subject, occupancy)
    SELECT token, handle, $3, mpxn, 'magic-link', true, ARRAY[ir], ARRAY[person_id], 'https://app.example/done', false, 'confirmed',
      'job' || substr(token, 4), false, proof, proof, handle,
      '{"factor": "email", "record-verification": "none", "own-record": true}', repeat(handle, 11), at, at, at,
      '${PAST_CAMPAIGN}', 'sub' || substr(token, 4), 'claimed' FROM given
  )
  INSERT INTO audit_events (at, actor, action, subject, related, transaction_id)
  SELECT at, $3, action, CASE WHEN action LIKE 'identity%' THEN ir ELSE token END, ir, 'tid' || substr(token, 4)
  FROM given, unnest(ARRAY['identity-record.created', 'reidentification.started.magic-link', 'reidentification.confirmed']) action`;
