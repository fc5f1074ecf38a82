ALTER TABLE staff ADD COLUMN invited_by TEXT;

UPDATE staff s SET invited_by = (
  SELECT e.actor FROM audit_events e WHERE e.subject = s.staff_id AND e.action = 'staff.invited' ORDER BY e.id DESC LIMIT 1)
WHERE s.invitation_hash IS NOT NULL;
