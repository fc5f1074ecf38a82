ALTER TABLE reidentifications
  ADD COLUMN codes JSONB,
  ADD COLUMN last_submit TEXT,
  ADD COLUMN first_expires_at TIMESTAMPTZ(3);
