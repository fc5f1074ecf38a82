-- Mail about a company's writes is counted in budgets.
DROP TABLE last_consent_mails;

-- Every start counts the open requests at its meter, however many have ended there.
CREATE INDEX reidentifications_open_idx ON reidentifications (mpxn, expires_at) WHERE status = 'pending';
