// A first visit to the magic link's landing, on a slow phone. Nothing is held back: scripts compete for the line.
import { chromium } from "@playwright/test";
import { startService } from "../e2e/fixtures.ts";
import { fullTerms } from "../e2e/scenes.ts";
import { bytesOf, type Fetched, isNeeded, weigh } from "../e2e/weight.ts";
import { findChromium } from "../scripts/chromium.mjs";
import { percentile } from "./load.ts";

const RUNS = 3;
const CPU_SLOWDOWN = 4;
const lines = {
  "1.6 Mbit/s, 150 ms": { kbits: 1600, latency: 150 },
  "400 kbit/s, 400 ms": { kbits: 400, latency: 400 },
};
const landings = { Plain: {}, "With full terms": fullTerms() };

type Visit = { fetched: Fetched[]; readableMs: number; passkeyMs: number };

const service = await startService();
const browser = await chromium.launch({ executablePath: findChromium() });

async function visit(url: string, { kbits, latency }: { kbits: number; latency: number }): Promise<Visit> {
  const page = await browser.newPage({ viewport: { width: 360, height: 740 }, isMobile: true, locale: "en-GB" });
  const cdp = await page.context().newCDPSession(page);
  const [downloadThroughput, uploadThroughput] = [kbits * 125, kbits * 125];
  await cdp.send("Network.enable");
  await cdp.send("Network.emulateNetworkConditions", { offline: false, latency, downloadThroughput, uploadThroughput });
  await cdp.send("Emulation.setCPUThrottlingRate", { rate: CPU_SLOWDOWN });
  const weighed = weigh(page);
  await page.goto(url, { waitUntil: "commit" });
  const shown = await page.waitForFunction(
    () => document.querySelector(".with-passkeys > div:not(.reserved)") && performance.now(),
  );
  const painted = await page.waitForFunction(
    () => performance.getEntriesByName("first-contentful-paint")[0]?.startTime,
  );
  const [passkeyMs, readableMs] = [Number(await shown.jsonValue()), Number(await painted.jsonValue())];
  await page.waitForLoadState("networkidle");
  const fetched = await weighed();
  await page.close();
  return { fetched, readableMs, passkeyMs };
}

const weightOf = (fetched: Fetched[]): string => `${(bytesOf(fetched) / 1000).toFixed(1)} kB in ${fetched.length}`;

try {
  console.log("| Landing | Line | Needed to read and press | Readable, ms | Everything | Passkey button, ms |");
  console.log("|---|---|--:|--:|--:|--:|");
  for (const [landing, more] of Object.entries(landings)) {
    const { url } = await service.asker.start(await service.owner.addRecord(), "magic-link", more);
    for (const [name, line] of Object.entries(lines)) {
      const visits: Visit[] = [];
      for (let run = 0; run < RUNS; run += 1) visits.push(await visit(url, line));
      const median = (field: "readableMs" | "passkeyMs"): string =>
        percentile(
          visits.map((each) => each[field]),
          0.5,
        ).toFixed(0);
      const fetched = visits[0]?.fetched ?? [];
      const needed = fetched.filter(({ type }) => isNeeded(type));
      const cells = [landing, name, weightOf(needed), median("readableMs"), weightOf(fetched), median("passkeyMs")];
      console.log(`| ${cells.join(" | ")} |`);
    }
  }
} finally {
  await browser.close();
  await service.stop();
}
