-- Mail about a company's writes is counted in budgets.
DROP TABLE last_consent_mails;

-- Every start counts the open requests at its meter, however many have ended there.
CREATE INDEX reidentifications_open_idx ON reidentifications (mpxn, expires_at) WHERE status = 'pending';

-- A notice that joins another is to a person, and has no link of its own.
ALTER TABLE notices DROP CONSTRAINT notices_check,
  ADD CONSTRAINT notices_check CHECK (person_id IS NOT NULL OR token_hash IS NULL);
