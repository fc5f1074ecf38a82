import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests",
  workers: 1,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  // Without CHROMIUM_PATH, Playwright uses the Chromium that it installed.
  use: { launchOptions: { executablePath: process.env.CHROMIUM_PATH } },
});
