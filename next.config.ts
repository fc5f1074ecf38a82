import type { NextConfig } from "next";

const config: NextConfig = {
  poweredByHeader: false,
  // /v1/x/ must get the API's own 404, not a redirect.
  skipTrailingSlashRedirect: true,
  images: { unoptimized: true },
  // `tsc` checks the whole source as a step of its own.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: process.cwd() },
  // A route is loaded when it is first asked for, so those that are never used take no memory.
  experimental: { preloadEntriesOnStart: false },
  devIndicators: false,
  agentRules: false,
};

export default config;
