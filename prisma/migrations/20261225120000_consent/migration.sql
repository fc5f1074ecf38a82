ALTER TABLE data_users
  ADD COLUMN suspended_at TIMESTAMPTZ(3),
  ADD COLUMN data_types_supported TEXT[] NOT NULL DEFAULT '{}';

UPDATE data_users d SET suspended_at = (
  SELECT max(e.at) FROM audit_events e WHERE e.subject = d.duid AND e.action = 'data-user.set-suspended')
WHERE d.status = 'suspended';
