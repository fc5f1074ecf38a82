import { readdirSync, readFileSync, rmSync } from "node:fs";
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

/** @returns {string[]} The API's files that define a route. src/server/api-routes.ts calls these without Next. */
function apiRouteFiles() {
  const folder = join(root, "app", "v1");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((file) => file.endsWith("route.ts") && readFileSync(file, "utf8").includes("= route("));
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
