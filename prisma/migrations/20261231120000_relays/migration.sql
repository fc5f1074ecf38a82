CREATE TABLE relays (
  name TEXT COLLATE "C" PRIMARY KEY,
  failing_since TIMESTAMPTZ(3),
  answer TEXT,
  failures INTEGER NOT NULL,
  next_at TIMESTAMPTZ(6) NOT NULL,
  early_at TIMESTAMPTZ(3),
  tried_at TIMESTAMPTZ(3)
);
INSERT INTO relays (name, failures, next_at) VALUES ('main', 0, 'epoch'), ('campaign', 0, 'epoch');

ALTER TABLE outbox ADD COLUMN about TEXT COLLATE "C", ADD COLUMN set_aside BOOLEAN NOT NULL DEFAULT false;
UPDATE outbox o SET about = r.token_ref FROM reidentifications r WHERE r.mail_job_id = o.id;
