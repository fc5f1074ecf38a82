-- People, how sure we are that they live at a meter, and voids.

CREATE TABLE people (
  person_id TEXT COLLATE "C" PRIMARY KEY,
  email_hash TEXT COLLATE "C" NOT NULL,
  sealed TEXT NOT NULL,
  user_handle TEXT NOT NULL,
  language TEXT CHECK (language IN ('en', 'cy')),
  created_at TIMESTAMPTZ(3) NOT NULL,
  review_at TIMESTAMPTZ(3)
);
CREATE UNIQUE INDEX people_email_hash_key ON people (email_hash);
CREATE INDEX people_review_at_idx ON people (review_at) WHERE review_at IS NOT NULL;

-- Stored, because a subject must outlast every key.
INSERT INTO installation (name, value) VALUES ('subject-salt', gen_random_uuid()::text || gen_random_uuid()::text);

CREATE TABLE voids (
  vid TEXT COLLATE "C" PRIMARY KEY,
  actor TEXT NOT NULL,
  by_operator BOOLEAN NOT NULL,
  target JSONB NOT NULL,
  voided INTEGER NOT NULL CHECK (voided >= 0),
  created_at TIMESTAMPTZ(3) NOT NULL,
  taken_back_at TIMESTAMPTZ(3)
);
CREATE INDEX voids_created_at_vid_idx ON voids (created_at, vid);

CREATE TABLE imports (
  id TEXT COLLATE "C" PRIMARY KEY,
  duid TEXT COLLATE "C" NOT NULL REFERENCES data_users,
  import_id TEXT NOT NULL,
  records INTEGER NOT NULL CHECK (records >= 0),
  displacing INTEGER NOT NULL CHECK (displacing >= 0),
  created_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX imports_duid_created_at_idx ON imports (duid, created_at);

-- The defaults of is_legacy mark whatever release 0.1.0 stored, or goes on storing while it runs beside a later one.
ALTER TABLE access_records ADD COLUMN is_legacy BOOLEAN NOT NULL DEFAULT true;
ALTER TABLE passkeys
  ADD COLUMN is_legacy BOOLEAN NOT NULL DEFAULT true,
  ADD COLUMN person_id TEXT COLLATE "C",
  ADD COLUMN user_handle TEXT,
  ADD COLUMN barred_by TEXT[] NOT NULL DEFAULT '{}',
  ADD COLUMN review_at TIMESTAMPTZ(3),
  ADD FOREIGN KEY (person_id) REFERENCES people ON DELETE CASCADE NOT VALID;
ALTER TABLE identity_records
  ADD COLUMN left_on DATE,
  ADD COLUMN vid TEXT COLLATE "C",
  ADD COLUMN import_id TEXT COLLATE "C",
  ADD COLUMN sealed_reference TEXT,
  ADD COLUMN undeliverable_version INTEGER,
  ADD FOREIGN KEY (vid) REFERENCES voids NOT VALID;
ALTER TABLE tenancy_changes
  ADD COLUMN vid TEXT COLLATE "C",
  ADD COLUMN data_users TEXT[] NOT NULL DEFAULT '{}',
  ADD FOREIGN KEY (vid) REFERENCES voids NOT VALID;

CREATE TABLE former_addresses (
  id TEXT COLLATE "C" PRIMARY KEY,
  ir TEXT COLLATE "C" NOT NULL REFERENCES identity_records,
  mpxn TEXT COLLATE "C" NOT NULL,
  email_hash TEXT COLLATE "C" NOT NULL,
  sealed TEXT NOT NULL,
  named_from TIMESTAMPTZ(3) NOT NULL,
  named_to TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX former_addresses_email_hash_idx ON former_addresses (email_hash);
CREATE INDEX former_addresses_named_to_idx ON former_addresses (named_to);

CREATE TABLE residents (
  id TEXT COLLATE "C" PRIMARY KEY,
  mpxn TEXT COLLATE "C" NOT NULL,
  person_id TEXT COLLATE "C" REFERENCES people ON DELETE CASCADE,
  credential_id TEXT COLLATE "C",
  ir TEXT COLLATE "C" NOT NULL REFERENCES identity_records,
  moved_in_on DATE NOT NULL,
  cleared_to DATE,
  newcomer_since TIMESTAMPTZ(3),
  resident_since TIMESTAMPTZ(3),
  ousted_by TEXT,
  moved_out_at TIMESTAMPTZ(3),
  CHECK ((person_id IS NULL) <> (credential_id IS NULL))
);
CREATE INDEX residents_mpxn_idx ON residents (mpxn);
CREATE INDEX residents_person_id_idx ON residents (person_id);

CREATE TABLE notices (
  id TEXT COLLATE "C" PRIMARY KEY,
  mpxn TEXT COLLATE "C" NOT NULL,
  newcomer_id TEXT COLLATE "C" NOT NULL REFERENCES residents ON DELETE CASCADE,
  duid TEXT COLLATE "C" NOT NULL REFERENCES data_users,
  person_id TEXT COLLATE "C" REFERENCES people ON DELETE CASCADE,
  ir TEXT COLLATE "C" NOT NULL REFERENCES identity_records,
  moved_in_on DATE NOT NULL,
  kind TEXT NOT NULL CHECK (kind IN ('person', 'passkey')),
  token_hash TEXT COLLATE "C",
  sent_at TIMESTAMPTZ(3) NOT NULL,
  answer TEXT CHECK (answer IN ('moved-out', 'housemate', 'nobody-else', 'was-me', 'not-me')),
  moved_out_at TIMESTAMPTZ(3),
  set_aside_at TIMESTAMPTZ(3),
  closed_at TIMESTAMPTZ(3),
  CHECK ((person_id IS NULL) = (token_hash IS NULL))
);
CREATE UNIQUE INDEX notices_token_hash_key ON notices (token_hash);
CREATE INDEX notices_mpxn_idx ON notices (mpxn);
CREATE INDEX notices_newcomer_id_idx ON notices (newcomer_id);
CREATE INDEX notices_person_id_idx ON notices (person_id);
CREATE INDEX notices_sent_at_idx ON notices (sent_at);

CREATE TABLE namings (
  id TEXT COLLATE "C" PRIMARY KEY,
  mpxn TEXT COLLATE "C" NOT NULL,
  person_id TEXT COLLATE "C" REFERENCES people ON DELETE SET NULL,
  sealed TEXT NOT NULL,
  ir TEXT COLLATE "C" REFERENCES identity_records,
  vouched_for DATE,
  lapsed_by TEXT,
  created_at TIMESTAMPTZ(3) NOT NULL,
  CHECK ((ir IS NULL) = (vouched_for IS NULL))
);
CREATE INDEX namings_mpxn_idx ON namings (mpxn);
CREATE INDEX namings_person_id_idx ON namings (person_id);

CREATE TABLE disputes (
  id TEXT COLLATE "C" PRIMARY KEY,
  mpxn TEXT COLLATE "C" NOT NULL,
  person_id TEXT COLLATE "C" NOT NULL REFERENCES people ON DELETE CASCADE,
  notice_id TEXT COLLATE "C" REFERENCES notices ON DELETE CASCADE,
  is_asleep BOOLEAN NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX disputes_mpxn_idx ON disputes (mpxn);
CREATE INDEX disputes_person_id_idx ON disputes (person_id);
CREATE UNIQUE INDEX disputes_notice_id_key ON disputes (notice_id);
CREATE INDEX disputes_created_at_id_idx ON disputes (created_at, id);

CREATE TABLE occupancy_reviews (
  mpxn TEXT COLLATE "C" PRIMARY KEY,
  due_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX occupancy_reviews_due_at_idx ON occupancy_reviews (due_at);

CREATE INDEX CONCURRENTLY passkeys_person_id_idx ON passkeys (person_id) WHERE person_id IS NOT NULL;
CREATE INDEX CONCURRENTLY passkeys_review_at_idx ON passkeys (review_at) WHERE review_at IS NOT NULL;
CREATE INDEX CONCURRENTLY identity_records_duid_created_at_ir_idx ON identity_records (duid, created_at, ir);
CREATE INDEX CONCURRENTLY identity_records_vid_idx ON identity_records (vid) WHERE vid IS NOT NULL;
