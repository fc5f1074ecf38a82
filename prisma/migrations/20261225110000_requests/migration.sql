ALTER TABLE reidentifications
  ADD COLUMN campaign TEXT COLLATE "C",
  ADD COLUMN person_only BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN sealed_terms TEXT,
  ADD COLUMN also_mpxns TEXT[] NOT NULL DEFAULT '{}',
  ADD COLUMN subject TEXT COLLATE "C",
  ADD COLUMN occupancy TEXT,
  ADD COLUMN access_keys JSONB,
  ADD COLUMN sealed_receipt TEXT;

-- A list reads one page from each state that it wants, so its cost does not depend on how rare that state is.
CREATE INDEX CONCURRENTLY reidentifications_list_idx
  ON reidentifications (duid, status, reason, created_at, token_ref, expires_at);
CREATE INDEX CONCURRENTLY reidentifications_campaign_idx
  ON reidentifications (duid, campaign, status, reason, created_at, token_ref, expires_at) WHERE campaign IS NOT NULL;
