ALTER TABLE reidentifications ALTER COLUMN mpxn DROP NOT NULL;

-- Earlier releases kept the occupancy only of a request's own meter.
UPDATE reidentifications r SET access_keys = (
  SELECT jsonb_agg(k.entry || jsonb_build_object(
    'fuel', CASE WHEN k.entry ->> 'mpxn' ~ '^\d{13}$' THEN 'electricity' WHEN k.entry ->> 'mpxn' ~ '^\d{6,10}$' THEN 'gas' END,
    'occupancy', CASE WHEN k.entry ->> 'mpxn' = r.mpxn THEN r.occupancy END) ORDER BY k.place)
  FROM jsonb_array_elements(r.access_keys) WITH ORDINALITY AS k (entry, place))
WHERE jsonb_typeof(r.access_keys) = 'array';
