CREATE TABLE mailboxes (
  person_id text COLLATE "C" PRIMARY KEY REFERENCES people ON DELETE CASCADE,
  is_dead boolean NOT NULL,
  reached_at timestamptz(3)
);
INSERT INTO mailboxes (person_id, is_dead) SELECT person_id, true FROM dead_addresses;
DROP TABLE dead_addresses;
