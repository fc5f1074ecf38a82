// What the probes and route handlers may call.
export { scrape } from "./metrics.ts";
export { plainPage } from "./plain-page.ts";
export { isDatabaseUp } from "./readiness.ts";
