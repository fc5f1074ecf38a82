-- Keys are COLLATE "C": they are compared as bytes, which is quicker and cannot change with the system's locale.

CREATE TABLE installation (
  name TEXT COLLATE "C" PRIMARY KEY,
  value TEXT NOT NULL
);

CREATE TABLE secret_keys (
  id TEXT COLLATE "C" PRIMARY KEY,
  public_jwk JSONB NOT NULL,
  last_wrote_at TIMESTAMPTZ(3)
);

CREATE TABLE data_users (
  duid TEXT COLLATE "C" PRIMARY KEY,
  display_name TEXT NOT NULL,
  return_urls TEXT[] NOT NULL,
  contact_url TEXT,
  role TEXT NOT NULL,
  status TEXT NOT NULL,
  secret_hash TEXT NOT NULL,
  secret_version INTEGER NOT NULL,
  previous_secret_hash TEXT,
  previous_secret_until TIMESTAMPTZ(3),
  created_at TIMESTAMPTZ(3) NOT NULL
);

CREATE TABLE identity_records (
  ir TEXT COLLATE "C" PRIMARY KEY,
  duid TEXT COLLATE "C" NOT NULL,
  mpxn TEXT COLLATE "C" NOT NULL,
  move_in_date DATE NOT NULL,
  move_out_date DATE,
  expressed_by TEXT NOT NULL,
  verification_outcome TEXT,
  sealed TEXT NOT NULL,
  email_hash TEXT COLLATE "C",
  email_set_at TIMESTAMPTZ(3),
  email_version INTEGER NOT NULL,
  had_passkey BOOLEAN NOT NULL,
  user_handle TEXT NOT NULL,
  revision INTEGER NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL,
  anonymised_at TIMESTAMPTZ(3),
  created_in_error BOOLEAN NOT NULL
);
CREATE INDEX identity_records_mpxn_idx ON identity_records (mpxn);
CREATE INDEX identity_records_email_hash_idx ON identity_records (email_hash);

CREATE TABLE passkeys (
  credential_id TEXT COLLATE "C" PRIMARY KEY,
  ir TEXT COLLATE "C" NOT NULL,
  webauthn_id TEXT COLLATE "C" NOT NULL,
  public_key TEXT NOT NULL,
  counter BIGINT NOT NULL,
  transports TEXT[] NOT NULL,
  backed_up BOOLEAN NOT NULL,
  aaguid TEXT NOT NULL,
  sealed TEXT,
  registered_at TIMESTAMPTZ(3) NOT NULL,
  last_used_at TIMESTAMPTZ(3)
);
CREATE UNIQUE INDEX passkeys_webauthn_id_key ON passkeys (webauthn_id);
CREATE INDEX passkeys_ir_idx ON passkeys (ir);

CREATE TABLE tenancy_changes (
  source_reference TEXT COLLATE "C" PRIMARY KEY,
  mpxn TEXT COLLATE "C" NOT NULL,
  effective_date DATE NOT NULL,
  duid TEXT COLLATE "C" NOT NULL,
  active_records_affected INTEGER NOT NULL,
  data_users_notified INTEGER NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX tenancy_changes_mpxn_idx ON tenancy_changes (mpxn);

CREATE TABLE reidentifications (
  token_ref TEXT COLLATE "C" PRIMARY KEY,
  secret_hash TEXT COLLATE "C" NOT NULL,
  duid TEXT COLLATE "C" NOT NULL,
  mpxn TEXT COLLATE "C" NOT NULL,
  method TEXT NOT NULL,
  by_meter BOOLEAN NOT NULL,
  candidate_irs TEXT[] NOT NULL,
  language TEXT,
  return_url TEXT,
  email_fallback BOOLEAN NOT NULL,
  sealed TEXT,
  status TEXT NOT NULL,
  reason TEXT,
  mail_job_id TEXT COLLATE "C",
  mail_failed BOOLEAN NOT NULL,
  mailed_proof JSONB,
  code_hash TEXT,
  wrong_tries INTEGER NOT NULL,
  challenge TEXT,
  proof JSONB,
  browser_hash TEXT,
  evidence JSONB,
  receipt TEXT,
  spent_on TEXT,
  created_at TIMESTAMPTZ(3) NOT NULL,
  expires_at TIMESTAMPTZ(3) NOT NULL,
  confirmed_at TIMESTAMPTZ(3)
);
CREATE UNIQUE INDEX reidentifications_secret_hash_key ON reidentifications (secret_hash);
CREATE INDEX reidentifications_mpxn_idx ON reidentifications (mpxn);
CREATE INDEX reidentifications_created_at_idx ON reidentifications (created_at);

CREATE TABLE access_records (
  ak TEXT COLLATE "C" PRIMARY KEY,
  duid TEXT COLLATE "C" NOT NULL,
  ir TEXT COLLATE "C" NOT NULL,
  mpxn TEXT COLLATE "C" NOT NULL,
  shows_ir BOOLEAN NOT NULL,
  legal_basis TEXT NOT NULL,
  sealed TEXT NOT NULL,
  customer_hash TEXT COLLATE "C",
  expiry TIMESTAMPTZ(3),
  revoked_at TIMESTAMPTZ(3),
  created_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX access_records_duid_created_at_ak_idx ON access_records (duid, created_at, ak);
CREATE INDEX access_records_mpxn_idx ON access_records (mpxn);
CREATE INDEX access_records_customer_hash_idx ON access_records (customer_hash);
CREATE INDEX access_records_duid_expiry_idx ON access_records (duid, expiry);

CREATE TABLE expiry_notices (
  id TEXT COLLATE "C" PRIMARY KEY,
  expiry TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX expiry_notices_expiry_idx ON expiry_notices (expiry);

CREATE TABLE webhooks (
  wid TEXT COLLATE "C" PRIMARY KEY,
  duid TEXT COLLATE "C" NOT NULL,
  callback_url_hash TEXT COLLATE "C" NOT NULL,
  event_types TEXT[] NOT NULL,
  notify_days_before INTEGER NOT NULL,
  notified_to TIMESTAMPTZ(3),
  sealed TEXT NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL
);
CREATE UNIQUE INDEX webhooks_duid_callback_url_hash_key ON webhooks (duid, callback_url_hash);

CREATE TABLE webhook_attempts (
  id BIGSERIAL PRIMARY KEY,
  wid TEXT COLLATE "C" NOT NULL,
  event_id TEXT NOT NULL,
  event_type TEXT NOT NULL,
  attempt INTEGER NOT NULL,
  outcome TEXT NOT NULL,
  status_code INTEGER,
  error TEXT,
  attempted_at TIMESTAMPTZ(3) NOT NULL,
  next_attempt_at TIMESTAMPTZ(3)
);
CREATE INDEX webhook_attempts_wid_id_idx ON webhook_attempts (wid, id);
CREATE INDEX webhook_attempts_attempted_at_idx ON webhook_attempts (attempted_at);

CREATE TABLE outbox (
  id TEXT COLLATE "C" PRIMARY KEY,
  kind TEXT COLLATE "C" NOT NULL,
  lane TEXT COLLATE "C",
  ir TEXT COLLATE "C",
  sealed TEXT NOT NULL,
  attempts INTEGER NOT NULL,
  run_at TIMESTAMPTZ(3) NOT NULL,
  created_at TIMESTAMPTZ(3) NOT NULL,
  expires_at TIMESTAMPTZ(3)
);
CREATE INDEX outbox_kind_run_at_idx ON outbox (kind, run_at);

CREATE TABLE budgets (
  id TEXT COLLATE "C" PRIMARY KEY,
  used INTEGER NOT NULL,
  resets_at TIMESTAMPTZ(3) NOT NULL
);

CREATE TABLE idempotent_replies (
  id TEXT COLLATE "C" PRIMARY KEY,
  sealed TEXT,
  created_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX idempotent_replies_created_at_idx ON idempotent_replies (created_at);

CREATE TABLE sign_ins (
  browser_hash TEXT COLLATE "C" PRIMARY KEY,
  sealed TEXT,
  code_hash TEXT,
  wrong_tries INTEGER NOT NULL,
  challenge TEXT,
  expires_at TIMESTAMPTZ(3) NOT NULL
);

CREATE TABLE account_sessions (
  id_hash TEXT COLLATE "C" PRIMARY KEY,
  sealed TEXT,
  credential_id TEXT COLLATE "C",
  challenge TEXT,
  expires_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX account_sessions_credential_id_idx ON account_sessions (credential_id);

CREATE TABLE audit_events (
  id BIGSERIAL PRIMARY KEY,
  at TIMESTAMPTZ(3) NOT NULL,
  actor TEXT NOT NULL,
  action TEXT NOT NULL,
  subject TEXT COLLATE "C" NOT NULL,
  related TEXT,
  transaction_id TEXT
);
CREATE INDEX audit_events_subject_idx ON audit_events (subject);

-- Removing a passkey ends the sessions that it opened, whoever removes it.
ALTER TABLE account_sessions ADD CONSTRAINT account_sessions_credential_id_fkey
  FOREIGN KEY (credential_id) REFERENCES passkeys (credential_id) ON DELETE CASCADE ON UPDATE CASCADE;

-- These rows change several times soon after they are made. Room on the page lets that skip the indexes.
ALTER TABLE reidentifications SET (fillfactor = 80);
ALTER TABLE budgets SET (fillfactor = 70);

-- The outbox turns over constantly, so it is vacuumed by count of dead rows rather than by share.
ALTER TABLE outbox SET (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000, vacuum_truncate = false);

CREATE FUNCTION refuse_audit_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'audit_events is append-only';
END
$$;
CREATE TRIGGER audit_events_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_events
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_audit_change();
