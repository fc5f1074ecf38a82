import { join } from "node:path";
import type { NextConfig } from "next";
import { PHASE_PRODUCTION_BUILD } from "next/constants.js";

export default function config(phase: string): NextConfig {
  return {
    adapterPath: phase === PHASE_PRODUCTION_BUILD ? join(process.cwd(), "scripts", "next-adapter.mjs") : undefined,
    poweredByHeader: false,
    // src/server/assets.ts and whole-page.ts compress what can safely be compressed.
    compress: false,
    // /v1/x/ must get the API's own 404, not a redirect.
    skipTrailingSlashRedirect: true,
    images: { unoptimized: true },
    // `tsc` checks the whole source as a step of its own.
    typescript: { ignoreBuildErrors: true },
    turbopack: { root: process.cwd() },
    // A route is loaded when it is first asked for, so those that are never used take no memory.
    experimental: { preloadEntriesOnStart: false, globalNotFound: true },
    devIndicators: false,
    agentRules: false,
  };
}
