CREATE TABLE home_proofs (
  ir TEXT COLLATE "C" PRIMARY KEY REFERENCES identity_records ON DELETE CASCADE,
  printed_on DATE NOT NULL,
  is_settled BOOLEAN NOT NULL
);

-- A newcomer may now be brought by a proof, which is no Data User's.
ALTER TABLE notices DROP CONSTRAINT notices_duid_fkey;
