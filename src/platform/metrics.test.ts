import { expect, test } from "vitest";
import { createMetrics } from "./metrics.ts";

test("an alert can tell a request of under a second from one of over", async () => {
  const { duration, registry } = createMetrics();
  for (const seconds of [0.9, 1.1]) duration.observe({ route: "/sample" }, seconds);
  expect(await registry.metrics()).toContain('consent_id_request_duration_seconds_bucket{le="1",route="/sample"} 1\n');
});
