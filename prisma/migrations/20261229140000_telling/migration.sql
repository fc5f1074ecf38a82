ALTER TABLE reidentifications ADD COLUMN settles_by TIMESTAMPTZ(3);

ALTER TABLE residents ADD COLUMN sealed TEXT;
ALTER TABLE residents ADD COLUMN displaced_since TIMESTAMPTZ(3), ADD COLUMN pause_mail_at TIMESTAMPTZ(3);
CREATE INDEX residents_pause_mail_at_idx ON residents (pause_mail_at) WHERE pause_mail_at IS NOT NULL;

CREATE TABLE follow_ups (
  id TEXT COLLATE "C" PRIMARY KEY,
  mpxn TEXT COLLATE "C" NOT NULL,
  person_id TEXT COLLATE "C" NOT NULL REFERENCES people ON DELETE CASCADE,
  kind TEXT NOT NULL,
  about TEXT NOT NULL,
  token_hash TEXT COLLATE "C",
  address_check TEXT,
  outcome TEXT,
  created_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX follow_ups_mpxn_idx ON follow_ups (mpxn);
CREATE INDEX follow_ups_person_id_idx ON follow_ups (person_id);
CREATE UNIQUE INDEX follow_ups_token_hash_key ON follow_ups (token_hash);

-- Whoever is already waiting to hear is told too.
INSERT INTO follow_ups (id, mpxn, person_id, kind, about, created_at)
SELECT d.id, d.mpxn, d.person_id, CASE WHEN d.notice_id IS NULL THEN 'look' ELSE 'objection' END,
  coalesce(d.notice_id, d.id), d.created_at
FROM disputes d LEFT JOIN notices n ON n.id = d.notice_id
WHERE NOT d.is_asleep AND (d.notice_id IS NULL OR n.answer = 'nobody-else');
