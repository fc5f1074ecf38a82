import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packEmptyDatabase } from "./empty-database.mjs";
import { root, run } from "./run.mjs";

/** @param {import("esbuild").BuildOptions} options */
async function esbuild(options) {
  const { build } = await import("esbuild");
  await build({
    absWorkingDir: root,
    outdir: "dist",
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
    ...options,
  });
}

/** @returns {string[]} For src/server/api-routes.ts. The OpenAPI document finds the others in a way that only Next can bundle. */
function apiRouteFiles() {
  return readdirSync(join(root, "app", "v1"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith("route.ts") && !name.startsWith("openapi.json"))
    .map((name) => join("app", "v1", name));
}

/** Everything in dist. */
export async function bundle() {
  // Split, so that a command loads only what it uses. The command imports nothing of the test kit's service.
  await esbuild({ entryPoints: { cli: "cli/index.ts", "testing-service": "testing/service.ts" }, splitting: true });
  await esbuild({ entryPoints: { client: "client/index.ts", testing: "testing/index.ts" } });
  await esbuild({ entryPoints: apiRouteFiles(), outbase: "app", outdir: "dist/routes", splitting: true });
  run("tsc -p testing");
  await packEmptyDatabase();
}

/** Everything in client/dist. */
export async function bundleClientPackage() {
  rmSync(join(root, "client", "dist"), { recursive: true, force: true });
  await esbuild({ entryPoints: ["client/index.ts"], outdir: "client/dist" });
  run("tsc -p client");
}
