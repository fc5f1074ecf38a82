-- Everything gets an owner. This makes room for them, prisma/conversion works them out, and the next migration insists on them.

-- An earlier release reads these as it starts, to say that it is ready, and wherever it decides whose a thing is. From
-- here on it fails instead. Nor can it add a person or a session that the conversion would miss.
ALTER TABLE installation RENAME COLUMN value TO fact;
ALTER TABLE identity_records RENAME COLUMN anonymised_at TO erased_at;
ALTER TABLE access_records RENAME COLUMN customer_hash TO old_customer_hash;
ALTER TABLE passkeys RENAME COLUMN is_legacy TO old_is_legacy;
ALTER TABLE access_confirmers RENAME TO old_confirmers;
ALTER TABLE former_addresses RENAME TO old_addresses;
ALTER TABLE account_sessions ADD CHECK (person_id IS NOT NULL) NOT VALID;

ALTER TABLE people
  ALTER COLUMN email_hash DROP NOT NULL,
  ALTER COLUMN sealed DROP NOT NULL,
  ALTER COLUMN user_handle DROP NOT NULL,
  ADD COLUMN subject_seed TEXT,
  ADD COLUMN subjects JSONB NOT NULL DEFAULT '{}',
  ADD CONSTRAINT people_proof_check CHECK ((subject_seed IS NULL) = (user_handle IS NULL)) NOT VALID;

ALTER TABLE identity_records
  ADD COLUMN handovers INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN recent_changes JSONB,
  ADD COLUMN reference_hash TEXT;

CREATE TABLE tenures (
  ir TEXT COLLATE "C" NOT NULL REFERENCES identity_records ON DELETE CASCADE,
  person_id TEXT COLLATE "C" NOT NULL REFERENCES people ON DELETE CASCADE,
  email_version INTEGER,
  state TEXT NOT NULL CHECK (state IN ('open', 'readdressed', 'handed-over')),
  moved_in_on DATE,
  owns_verification BOOLEAN NOT NULL,
  PRIMARY KEY (ir, person_id),
  CHECK ((state = 'open') = (moved_in_on IS NULL))
);
CREATE INDEX tenures_person_id_idx ON tenures (person_id);

ALTER TABLE passkeys ADD COLUMN set_up_for TEXT COLLATE "C";

ALTER TABLE access_records
  ADD COLUMN person_id TEXT COLLATE "C",
  ADD COLUMN is_confirmed BOOLEAN,
  ADD COLUMN handovers INTEGER NOT NULL DEFAULT 0,
  DROP CONSTRAINT access_records_ended_by_check;

ALTER TABLE residents DROP CONSTRAINT residents_check;

ALTER TABLE namings
  ADD COLUMN named_id TEXT COLLATE "C",
  ALTER COLUMN sealed DROP NOT NULL;

ALTER TABLE reidentifications ADD COLUMN person_ids TEXT[] NOT NULL DEFAULT '{}';

-- 0.1.0 left the time behind when it made a Data User active again.
UPDATE data_users SET suspended_at = NULL WHERE status = 'active';
DELETE FROM installation WHERE name = 'reviews-seeded-to';

-- What the conversion works out along the way.
ALTER TABLE old_addresses ADD COLUMN person_id TEXT COLLATE "C";
CREATE INDEX old_addresses_ir_idx ON old_addresses (ir);
CREATE TABLE old_spellings (email_hash TEXT COLLATE "C" PRIMARY KEY, person_id TEXT COLLATE "C" NOT NULL);

-- How far the conversion has got. It has a row for as long as anything is left to do.
CREATE TABLE conversion (step INTEGER NOT NULL, done_to TEXT NOT NULL);
INSERT INTO conversion SELECT 0, ''
WHERE EXISTS (SELECT FROM identity_records) OR EXISTS (SELECT FROM people) OR EXISTS (SELECT FROM outbox);
