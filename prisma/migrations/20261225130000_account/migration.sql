ALTER TABLE sign_ins ADD COLUMN codes JSONB, ADD COLUMN last_submit TEXT, ADD COLUMN waits_on TEXT COLLATE "C";

CREATE TABLE sign_in_codes (
  address_hash TEXT COLLATE "C" PRIMARY KEY,
  codes JSONB NOT NULL CHECK (jsonb_typeof(codes) = 'array'),
  expires_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX sign_in_codes_expires_at_idx ON sign_in_codes (expires_at);

ALTER TABLE account_sessions ADD COLUMN person_id TEXT COLLATE "C";
ALTER TABLE account_sessions ADD CONSTRAINT account_sessions_person_id_fkey
  FOREIGN KEY (person_id) REFERENCES people (person_id) ON DELETE CASCADE NOT VALID;

CREATE INDEX CONCURRENTLY sign_ins_expires_at_idx ON sign_ins (expires_at);
CREATE INDEX CONCURRENTLY sign_ins_waits_on_idx ON sign_ins (waits_on);
CREATE INDEX CONCURRENTLY account_sessions_person_id_idx ON account_sessions (person_id);
CREATE INDEX CONCURRENTLY account_sessions_expires_at_idx ON account_sessions (expires_at);
