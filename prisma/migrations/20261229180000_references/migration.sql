-- SQL cannot open a reference, so each stored record gets '' and the service hashes it later. A default rewrites no row.
ALTER TABLE identity_records ADD COLUMN reference_hash TEXT DEFAULT '';
ALTER TABLE identity_records ALTER COLUMN reference_hash DROP DEFAULT;
CREATE INDEX identity_records_reference_hash_duid_idx ON identity_records (reference_hash, duid);
