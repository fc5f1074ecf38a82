CREATE TABLE dead_addresses (
  person_id text COLLATE "C" PRIMARY KEY REFERENCES people ON DELETE CASCADE,
  marked_at timestamptz(3) NOT NULL
);
INSERT INTO dead_addresses (person_id, marked_at)
SELECT DISTINCT t.person_id, now() FROM identity_records i
JOIN tenures t ON t.ir = i.ir AND t.email_version = i.email_version
WHERE i.undeliverable_version = i.email_version AND i.erased_at IS NULL;
ALTER TABLE identity_records DROP COLUMN undeliverable_version;

CREATE TABLE unsubscribes (
  person_id text COLLATE "C" NOT NULL REFERENCES people ON DELETE CASCADE,
  duid text NOT NULL,
  created_at timestamptz(3) NOT NULL,
  PRIMARY KEY (person_id, duid)
);

ALTER TABLE reidentifications ADD COLUMN unsubscribed boolean NOT NULL DEFAULT false;
