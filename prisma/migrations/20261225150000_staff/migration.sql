CREATE TABLE staff (
  staff_id TEXT PRIMARY KEY,
  role TEXT NOT NULL CHECK (role IN ('operator', 'support', 'data-user')),
  duid TEXT REFERENCES data_users (duid),
  sealed TEXT NOT NULL,
  email_hash TEXT NOT NULL,
  user_handle TEXT NOT NULL,
  invitation_hash TEXT,
  invitation_expires_at TIMESTAMPTZ(3),
  created_at TIMESTAMPTZ(3) NOT NULL,
  joined_at TIMESTAMPTZ(3),
  signed_in_at TIMESTAMPTZ(3),
  removed_at TIMESTAMPTZ(3),
  CHECK ((role = 'data-user') = (duid IS NOT NULL)),
  CHECK ((invitation_hash IS NULL) = (invitation_expires_at IS NULL)),
  CHECK (removed_at IS NULL OR invitation_hash IS NULL)
);
CREATE UNIQUE INDEX staff_invitation_hash_key ON staff (invitation_hash);
CREATE INDEX staff_email_hash_idx ON staff (email_hash);

CREATE TABLE staff_passkeys (
  webauthn_id TEXT PRIMARY KEY,
  staff_id TEXT NOT NULL REFERENCES staff (staff_id) ON DELETE CASCADE,
  public_key TEXT NOT NULL,
  counter BIGINT NOT NULL CHECK (counter >= 0),
  transports TEXT[] NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX staff_passkeys_staff_id_idx ON staff_passkeys (staff_id);

CREATE TABLE staff_challenges (
  challenge TEXT PRIMARY KEY,
  staff_id TEXT REFERENCES staff (staff_id) ON DELETE CASCADE,
  expires_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX staff_challenges_expires_at_idx ON staff_challenges (expires_at);

CREATE TABLE staff_sessions (
  id_hash TEXT PRIMARY KEY,
  staff_id TEXT NOT NULL REFERENCES staff (staff_id) ON DELETE CASCADE,
  sealed TEXT,
  ends_at TIMESTAMPTZ(3) NOT NULL,
  expires_at TIMESTAMPTZ(3) NOT NULL,
  CHECK (expires_at <= ends_at)
);
CREATE INDEX staff_sessions_staff_id_idx ON staff_sessions (staff_id);
CREATE INDEX staff_sessions_expires_at_idx ON staff_sessions (expires_at);

CREATE TABLE request_counts (
  hour TIMESTAMPTZ(3) NOT NULL,
  duid TEXT NOT NULL REFERENCES data_users (duid),
  method TEXT NOT NULL,
  outcome TEXT NOT NULL,
  count INTEGER NOT NULL CHECK (count > 0)
);
CREATE UNIQUE INDEX request_counts_hour_duid_method_outcome_key ON request_counts (hour, duid, method, outcome);

CREATE TABLE request_counts_progress (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  counted_to TIMESTAMPTZ(3) NOT NULL
);

CREATE TABLE audit_reasons (
  transaction_id TEXT PRIMARY KEY,
  sealed TEXT NOT NULL
);

CREATE INDEX CONCURRENTLY audit_events_at_idx ON audit_events (at);
CREATE INDEX CONCURRENTLY audit_events_actor_at_idx ON audit_events (actor, at);
