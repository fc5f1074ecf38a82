ALTER TABLE data_users
  ADD COLUMN suspended_at TIMESTAMPTZ(3),
  ADD COLUMN data_types_supported TEXT[] NOT NULL DEFAULT '{}';

UPDATE data_users d SET suspended_at = (
  SELECT max(e.at) FROM audit_events e WHERE e.subject = d.duid AND e.action = 'data-user.set-suspended')
WHERE d.status = 'suspended';

-- Each is null on what release 0.1.0 wrote, and is then worked out from its history.
ALTER TABLE access_records
  ADD COLUMN customer_confirmed TEXT,
  ADD COLUMN terms_hash TEXT,
  ADD COLUMN was_consent BOOLEAN,
  ADD COLUMN ended_by TEXT,
  ADD COLUMN first_ir TEXT COLLATE "C",
  ADD COLUMN told_occupancy TEXT,
  ADD CHECK (customer_confirmed IN ('agreed', 'identified', 'none')) NOT VALID,
  ADD CHECK (ended_by IN ('company', 'customer-withdrawal', 'moved-out', 'erasure')) NOT VALID;

CREATE TABLE access_confirmers (
  id TEXT COLLATE "C" PRIMARY KEY,
  ak TEXT COLLATE "C" NOT NULL REFERENCES access_records ON DELETE CASCADE,
  turn INTEGER NOT NULL CHECK (turn >= 0),
  email_hash TEXT COLLATE "C",
  credential_id TEXT COLLATE "C",
  sealed TEXT NOT NULL,
  CHECK (email_hash IS NULL OR credential_id IS NULL)
);
CREATE INDEX access_confirmers_ak_idx ON access_confirmers (ak);
CREATE INDEX access_confirmers_email_hash_idx ON access_confirmers (email_hash);
CREATE INDEX access_confirmers_credential_id_idx ON access_confirmers (credential_id);

CREATE TABLE last_consent_mails (
  id TEXT COLLATE "C" PRIMARY KEY,
  news TEXT NOT NULL,
  sent_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX last_consent_mails_sent_at_idx ON last_consent_mails (sent_at);

CREATE INDEX CONCURRENTLY access_records_listing_idx ON access_records (duid, created_at, ak, revoked_at, legal_basis, expiry);
