CREATE TABLE meter_points (
  mpxn TEXT COLLATE "C" PRIMARY KEY,
  supplier TEXT,
  sealed TEXT NOT NULL,
  home_hash TEXT COLLATE "C" NOT NULL,
  sealed_postcode TEXT NOT NULL,
  postcode_hash TEXT COLLATE "C" NOT NULL
);

CREATE INDEX meter_points_home_hash_idx ON meter_points (home_hash);
CREATE INDEX meter_points_postcode_hash_idx ON meter_points (postcode_hash);

ALTER TABLE data_users ADD COLUMN requests_per_minute INTEGER;
ALTER TABLE access_records ADD COLUMN sealed_receipt TEXT;
ALTER TABLE tenancy_changes ADD COLUMN by_supplier BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE covered_days (
  ak TEXT COLLATE "C" PRIMARY KEY,
  covered_on DATE NOT NULL
);
