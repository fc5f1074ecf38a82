ALTER TABLE home_proofs ADD COLUMN sibling_irs TEXT[] NOT NULL DEFAULT '{}';
