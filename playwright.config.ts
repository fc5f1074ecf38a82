import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/chromium.mjs";

// They take as long as all the rest, or need poppler-utils, so `npm test` leaves them to `npm run test:pages`.
const SLOW = /axe finds nothing|(demo|docs|paper|letters|phone|steps|account-pages)\.spec/;

export default defineConfig({
  testDir: "e2e",
  testIgnore: "environments/**",
  projects: [
    { name: "flows", grepInvert: SLOW },
    { name: "pages", grep: SLOW, workers: 1 },
  ],
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 10_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    viewport: { width: 320, height: 640 },
    locale: "en-GB",
    actionTimeout: 15_000,
    launchOptions: {
      executablePath: findChromium(),
      args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"],
    },
  },
});
