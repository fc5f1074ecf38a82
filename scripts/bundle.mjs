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

/** Everything in dist. */
export async function bundle() {
  // Split, so that a command loads only what it uses.
  await esbuild({ entryPoints: { cli: "cli/index.ts" }, splitting: true });
  await esbuild({ entryPoints: { client: "client/index.ts" } });
  run("tsc -p client");
}
