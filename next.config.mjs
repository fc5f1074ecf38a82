// Plain JavaScript, because the server reads it at every start, and TypeScript would load a compiler.
import { fileURLToPath } from "node:url";
import { PHASE_PRODUCTION_BUILD } from "next/constants.js";

/**
 * @param {string} phase
 * @returns {import("next").NextConfig}
 */
export default function config(phase) {
  const adapter = fileURLToPath(new URL("scripts/next-adapter.mjs", import.meta.url));
  return {
    adapterPath: phase === PHASE_PRODUCTION_BUILD ? adapter : undefined,
    poweredByHeader: false,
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
