CREATE INDEX identity_records_reference_hash_duid_idx ON identity_records (reference_hash, duid);
