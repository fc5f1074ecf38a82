import { hash } from "node:crypto";
import { emailDigest } from "../../src/identity/personal.ts";
import { homesDump, homesFacts, keyringOf } from "../fixtures/homes/index.ts";
import { accessBody } from "../support/api.ts";
import { query } from "../support/postgres.ts";

const BATCH = 10_000;

/**
 * The homes that 0.2.0 stored, and this many more records in its form, each at a meter and an address of its own. One in
 * five has confirmed a consent, and so has a person, a residency and a request. One in ten has a record's passkey.
 */
export async function grownRelease(url: string, records: number, callbackUrl = "https://app.example/events") {
  const facts = homesFacts("0.2.0");
  await query(url, homesDump("0.2.0", callbackUrl));
  const [keyring, terms] = [keyringOf(facts.SECRET_KEYS), accessBody({})];
  const address = { addressLine1: "1 Sample Street", townCity: "Sampleton", postcode: "ZZ99 9ZZ" };
  let storing: Promise<unknown> = Promise.resolve();
  for (let from = 0; from < records; from += BATCH) {
    const rows = Array.from({ length: Math.min(BATCH, records - from) }, (_, index) => {
      const n = from + index;
      const [id, email] = [hash("md5", String(n)).slice(0, 24), `sample.${n}@example.com`];
      const digest = emailDigest(email);
      const consent = n % 5 === 0 && {
        person: keyring.seal(`per_${id}`, email),
        access: keyring.seal(`ak_${id}`, { terms, customerDigest: digest }),
        confirmer: keyring.seal(`ak_${id} 1`, { digest, ir: `ir_${id}`, agreed: { terms, language: "en" } }),
      };
      const mpxn = String(2e12 + ((n * 7_919_113) % 1e12));
      return {
        n,
        id,
        mpxn,
        hash: keyring.hash(digest),
        sealed: keyring.seal(`ir_${id}`, { email, address }),
        ...consent,
      };
    });
    await storing;
    storing = query(url, INSERT, [JSON.stringify(rows), facts.owner.duid]);
    // Lets the batch be sent, so that the next is sealed while this one is stored.
    await query(url, "SELECT pg_sleep(0.1)");
  }
  await storing;
  return facts;
}

const INSERT = `
  WITH given AS (
    SELECT *, 'ir_' || id AS ir, now() - interval '30 days' AS at FROM json_to_recordset($1::json)
      AS g (n int, id text, mpxn text, hash text, sealed text, person text, access text, confirmer text)
  ), consenting AS (SELECT * FROM given WHERE person IS NOT NULL
  ), records AS (
    INSERT INTO identity_records (ir, duid, mpxn, move_in_date, expressed_by, sealed, email_hash, email_set_at,
      email_version, had_passkey, user_handle, revision, created_at, created_in_error)
    SELECT ir, $2, mpxn, '2021-06-01', 'data-subject', sealed, hash, at, 1, n % 10 = 1, id, 1, at, false FROM given
  ), people AS (
    INSERT INTO people (person_id, email_hash, sealed, user_handle, created_at)
    SELECT 'per_' || id, hash, person, id, at FROM consenting
  ), passkeys AS (
    INSERT INTO passkeys (credential_id, ir, webauthn_id, public_key, counter, transports, backed_up, aaguid, registered_at, is_legacy)
    SELECT 'cred_' || id, ir, id, repeat(id, 4), 0, '{internal}', true, '', at, false FROM given WHERE n % 10 = 1
  ), residents AS (
    INSERT INTO residents (id, mpxn, person_id, ir, moved_in_on, cleared_to, resident_since)
    SELECT 'res_' || id, mpxn, 'per_' || id, ir, '2021-06-01', '2021-06-01', at FROM consenting
  ), access AS (
    INSERT INTO access_records (ak, duid, ir, mpxn, shows_ir, legal_basis, sealed, customer_hash, created_at, is_legacy,
      customer_confirmed, was_consent)
    SELECT 'ak_' || id, $2, ir, mpxn, false, 'uk-consent', access, hash, at, false, 'agreed', true FROM consenting
  ), confirmers AS (
    INSERT INTO access_confirmers (id, ak, turn, email_hash, sealed)
    SELECT 'ak_' || id || ' 1', 'ak_' || id, 1, hash, confirmer FROM consenting
  ), requests AS (
    INSERT INTO reidentifications (token_ref, secret_hash, duid, mpxn, method, by_meter, candidate_irs, email_fallback, status,
      mail_failed, proof, wrong_tries, receipt, created_at, expires_at, confirmed_at, subject, spent_on)
    SELECT 'mlr_' || id, '+' || id, $2, mpxn, 'magic-link', true, ARRAY[ir], false, 'confirmed', false,
      jsonb_build_object('ir', ir, 'factor', 'email', 'emailVersion', 1, 'personId', 'per_' || id), 0, repeat(id, 20),
      at, at, at, 'sub_' || id, 'ak_' || id FROM consenting
  )
  INSERT INTO audit_events (at, actor, action, subject) SELECT at, $2, 'identity-record.created', ir FROM given`;
