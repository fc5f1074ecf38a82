-- The time-out sweep reads the requests that are due, however many are still open. No pending row has a reason:
-- saying so keeps look-ups of one open request, which do not, from ever being planned on this index.
CREATE INDEX reidentifications_due_idx ON reidentifications (duid, expires_at) WHERE status = 'pending' AND reason IS NULL;
