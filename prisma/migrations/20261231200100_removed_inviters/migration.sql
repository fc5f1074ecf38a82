-- Earlier releases left someone's invitations open when they were removed.
WITH cancelled AS (
  UPDATE staff s SET invitation_hash = NULL, invitation_expires_at = NULL
  FROM staff inviter WHERE inviter.staff_id = s.invited_by AND inviter.removed_at IS NOT NULL AND s.invitation_hash IS NOT NULL
  RETURNING s.staff_id)
INSERT INTO audit_events (at, actor, action, subject)
SELECT now(), 'service', 'staff.invitation-cancelled', staff_id FROM cancelled;
