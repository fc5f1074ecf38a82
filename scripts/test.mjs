import { existsSync } from "node:fs";
import { findChromium } from "./chromium.mjs";
import { run, succeeds } from "./run.mjs";

async function ensureBrowser() {
  const { chromium } = await import("@playwright/test");
  if (findChromium() || existsSync(chromium.executablePath())) return;
  const fromDebian = "apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium fonts-liberation";
  const mayUseApt = process.getuid?.() === 0 && existsSync("/etc/debian_version");
  if (mayUseApt && succeeds(fromDebian, { DEBIAN_FRONTEND: "noninteractive" }) && findChromium()) return;
  if (succeeds("playwright install chromium")) return;
  console.error("The browser tests need Chromium. Install it, or set CHROMIUM_PATH to a Chromium or Chrome.");
  process.exit(1);
}

run("node scripts/build.mjs");
run("vitest run --project unit --project api --project api-isolated");
await ensureBrowser();
run("playwright test --project flows");
