import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../src/platform/package-root.ts";

const COMMIT = "3bf9bae";

/**
 * A real build of 0.1.0, made from git with its own lock file and kept for the next run. RELEASE_DIR names one that is
 * already built.
 */
export function builtRelease(): { cwd: string; command: string } {
  const cwd = process.env.RELEASE_DIR ?? join(packageRoot, ".data", "release-0.1.0");
  if (!process.env.RELEASE_DIR && !existsSync(join(cwd, "dist", ".built-from"))) {
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    const source = execFileSync("git", ["archive", COMMIT], { cwd: packageRoot, maxBuffer: 2 ** 28 });
    execFileSync("tar", ["-x"], { cwd, input: source });
    // Its build script installs what it needs.
    execFileSync(process.execPath, ["scripts/build.mjs"], { cwd, env: { ...process.env, NODE_ENV: undefined } });
  }
  return { cwd, command: join(cwd, "dist", "cli.js") };
}
