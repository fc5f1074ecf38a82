ALTER TABLE mail_deliveries
  ALTER COLUMN token_ref DROP NOT NULL,
  ADD COLUMN addressee text,
  ADD COLUMN relay_id text,
  ADD COLUMN campaign_of text,
  ADD COLUMN events text[] NOT NULL DEFAULT '{}',
  ADD COLUMN event_status text,
  ADD COLUMN event_at timestamptz(3);
CREATE INDEX mail_deliveries_relay_id_idx ON mail_deliveries (relay_id) WHERE relay_id IS NOT NULL;
CREATE INDEX mail_deliveries_campaign_of_at_idx ON mail_deliveries (campaign_of, at) WHERE campaign_of IS NOT NULL;
CREATE INDEX mail_deliveries_event_at_idx ON mail_deliveries (event_at) WHERE event_at IS NOT NULL;

CREATE TABLE lane_holds (
  lane text PRIMARY KEY,
  held_at timestamptz(3),
  released_at timestamptz(3)
);
