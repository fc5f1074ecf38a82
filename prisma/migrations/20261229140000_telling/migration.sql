ALTER TABLE reidentifications ADD COLUMN settles_by TIMESTAMPTZ(3);

ALTER TABLE residents ADD COLUMN sealed TEXT;
