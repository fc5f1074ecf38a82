// The journeys away from their usual setting. Needs PostgreSQL, nginx, openssl and Firefox: `npm run test:environments`.
import { defineConfig } from "@playwright/test";
import usual from "../../playwright.config.ts";

export default defineConfig({
  ...usual,
  testDir: "..",
  testIgnore: [],
  workers: 1,
  outputDir: "../../test-results",
  projects: [
    { name: "nginx", testMatch: "nginx.spec.ts" },
    { name: "firefox", testMatch: "firefox.spec.ts" },
    // The server calls Next's built handlers directly. All must be the same through Next's own request handler.
    {
      name: "next-router",
      testMatch: ["journeys*.spec.ts", "{headers,hosting,monitoring,wrong-turnings}.spec.ts"],
      metadata: { settings: { USE_NEXT_ROUTER: "1" } },
    },
  ],
});
