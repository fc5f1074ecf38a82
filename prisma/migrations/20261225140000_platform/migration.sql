ALTER TABLE outbox ADD COLUMN bulk BOOLEAN NOT NULL DEFAULT false;

-- No foreign key to the request: checking it would make the mail worker wait for whoever has that row locked.
CREATE TABLE mail_deliveries (
  job_id TEXT PRIMARY KEY,
  token_ref TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('held', 'sent', 'refused', 'expired')),
  answer TEXT,
  at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX mail_deliveries_token_ref_idx ON mail_deliveries (token_ref);
CREATE INDEX mail_deliveries_at_idx ON mail_deliveries (at);

-- None to the webhook either, for the same reason. Its events are swept with its attempts.
CREATE TABLE webhook_events (
  event_id TEXT PRIMARY KEY,
  job_id TEXT NOT NULL,
  wid TEXT NOT NULL,
  duid TEXT NOT NULL REFERENCES data_users (duid) ON DELETE CASCADE,
  event_type TEXT NOT NULL,
  subject TEXT,
  sealed TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('delivered', 'retrying', 'failed')),
  attempts INTEGER NOT NULL CHECK (attempts > 0),
  status_code INTEGER,
  error TEXT,
  attempted_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX webhook_events_subject_idx ON webhook_events (subject);
CREATE INDEX webhook_events_duid_attempted_at_idx ON webhook_events (duid, attempted_at);
CREATE INDEX webhook_events_attempted_at_idx ON webhook_events (attempted_at);
CREATE INDEX webhook_events_undelivered_idx ON webhook_events (state, attempted_at) WHERE state <> 'delivered';

CREATE INDEX CONCURRENTLY outbox_lane_bulk_run_at_idx ON outbox (lane, bulk, run_at);
CREATE INDEX CONCURRENTLY outbox_ir_idx ON outbox (ir);
CREATE INDEX CONCURRENTLY budgets_resets_at_idx ON budgets (resets_at);
