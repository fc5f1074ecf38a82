CREATE TABLE address_changes (
  id TEXT COLLATE "C" PRIMARY KEY,
  person_id TEXT COLLATE "C" NOT NULL REFERENCES people (person_id) ON DELETE CASCADE,
  credential_id TEXT COLLATE "C",
  sealed TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('waiting', 'stopped', 'made')),
  due_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX address_changes_person_id_idx ON address_changes (person_id);
CREATE INDEX address_changes_state_due_at_idx ON address_changes (state, due_at);

ALTER TABLE identity_records ADD COLUMN forwarded_version INTEGER;
