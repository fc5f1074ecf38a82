-- Everything has its owner, so whatever owners were worked out from can go.

DO $$ BEGIN
  IF EXISTS (SELECT FROM conversion) THEN
    RAISE EXCEPTION 'The stored data has not been converted. Run `consent-id migrate`.';
  END IF;
END $$;
DROP TABLE conversion, old_confirmers, old_addresses, old_spellings;

ALTER TABLE people
  ADD CHECK ((email_hash IS NULL) = (sealed IS NULL)),
  VALIDATE CONSTRAINT people_proof_check;

ALTER TABLE passkeys
  DROP COLUMN old_is_legacy,
  DROP COLUMN review_at,
  ALTER COLUMN person_id SET NOT NULL,
  ALTER COLUMN user_handle SET NOT NULL,
  ADD FOREIGN KEY (set_up_for) REFERENCES people ON DELETE SET NULL;
CREATE INDEX passkeys_set_up_for_idx ON passkeys (set_up_for) WHERE set_up_for IS NOT NULL;

ALTER TABLE access_records
  DROP COLUMN old_customer_hash,
  DROP COLUMN is_legacy,
  DROP COLUMN terms_hash,
  DROP COLUMN first_ir,
  ALTER COLUMN is_confirmed SET NOT NULL,
  ALTER COLUMN was_consent SET NOT NULL,
  ALTER COLUMN customer_confirmed SET NOT NULL,
  ADD FOREIGN KEY (person_id) REFERENCES people ON DELETE SET NULL,
  ADD CHECK (ended_by IN ('company', 'customer-withdrawal', 'moved-out', 'erasure', 'passkey-removed')),
  ADD CHECK ((revoked_at IS NULL) = (ended_by IS NULL));
CREATE INDEX access_records_person_id_idx ON access_records (person_id);

ALTER TABLE identity_records DROP COLUMN user_handle;

ALTER TABLE residents
  DROP COLUMN credential_id,
  ALTER COLUMN person_id SET NOT NULL;

ALTER TABLE namings
  ALTER COLUMN named_id SET NOT NULL,
  ADD FOREIGN KEY (named_id) REFERENCES people ON DELETE CASCADE;
CREATE INDEX namings_named_id_idx ON namings (named_id);

CREATE INDEX reidentifications_person_ids_idx ON reidentifications USING GIN (person_ids);

ALTER TABLE outbox ALTER COLUMN lane SET NOT NULL;
