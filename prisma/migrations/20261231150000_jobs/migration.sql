ALTER TABLE voids
  ADD COLUMN until TIMESTAMPTZ(3),
  ADD COLUMN reached_at TIMESTAMPTZ(3),
  ADD COLUMN reached_ir TEXT,
  ADD COLUMN resume_at TIMESTAMPTZ(3),
  ADD COLUMN run_by TEXT,
  ADD COLUMN transaction_id TEXT,
  ADD COLUMN is_answered BOOLEAN NOT NULL DEFAULT true,
  ADD COLUMN total INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN meters INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN restored INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN requests_ended INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN taken_back INTEGER NOT NULL DEFAULT 0;

-- A void that was taken back while it ran left records void. It stands again, so that it can be taken back in full.
UPDATE voids v SET taken_back_at = NULL, voided = (SELECT count(*) FROM identity_records i WHERE i.vid = v.vid)
WHERE taken_back_at IS NOT NULL AND EXISTS (SELECT FROM identity_records i WHERE i.vid = v.vid);

UPDATE voids SET run_by = actor, total = voided, taken_back = CASE WHEN taken_back_at IS NULL THEN 0 ELSE voided END;
ALTER TABLE voids ALTER COLUMN run_by SET NOT NULL;
CREATE INDEX voids_resume_at_idx ON voids (resume_at);

CREATE TABLE erasures (
  id TEXT COLLATE "C" PRIMARY KEY,
  person_id TEXT COLLATE "C" NOT NULL UNIQUE,
  run_by TEXT NOT NULL,
  transaction_id TEXT,
  meters INTEGER NOT NULL,
  meters_left INTEGER NOT NULL,
  records_erased INTEGER NOT NULL DEFAULT 0,
  consents_withdrawn INTEGER NOT NULL DEFAULT 0,
  created_at TIMESTAMPTZ(3) NOT NULL,
  resume_at TIMESTAMPTZ(3)
);
CREATE INDEX erasures_created_at_id_idx ON erasures (created_at, id);
CREATE INDEX erasures_resume_at_idx ON erasures (resume_at);
