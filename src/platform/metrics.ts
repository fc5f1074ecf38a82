import { Counter, Gauge, Histogram, Registry } from "prom-client";

export type Metrics = ReturnType<typeof createMetrics>;

export function createMetrics() {
  const registry = new Registry();
  const about = <Label extends string>(name: string, help: string, ...labelNames: Label[]) => ({
    name: `consent_id_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  return {
    registry,
    requests: new Counter(about("requests_total", "HTTP requests answered.", "method", "route", "status")),
    duration: new Histogram({
      ...about("request_duration_seconds", "Time taken to answer.", "route"),
      buckets: [0.005, 0.025, 0.1, 0.5, 1, 2.5, 10],
    }),
    outcomes: new Counter(about("reidentifications_total", "Starts and endings.", "method", "outcome")),
    jobs: new Counter(about("outbox_attempts_total", "Tries at sending.", "kind", "outcome")),
    mailRefusals: new Counter(about("mail_refusals_total", "Mail that the relay refused with a 5xx.", "fault")),
    relayBackoff: new Gauge(about("relay_backoff_seconds", "How long all mail has been backing off.", "relay")),
    outboxDepth: new Gauge(about("outbox_depth", "Jobs not yet sent, on all instances.", "kind")),
    outboxAge: new Gauge(about("outbox_oldest_age_seconds", "Age of the oldest job that someone awaits.", "kind")),
    lettersWaiting: new Gauge(about("letters_waiting", "Letters that a print run could take.")),
    lettersAge: new Gauge(about("letters_oldest_age_seconds", "How long the oldest of them has waited.")),
    databaseUp: new Gauge(about("database_up", "1 if the database answered this scrape.")),
  };
}
