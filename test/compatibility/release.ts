import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../src/platform/package-root.ts";

const commits = { "0.1.0": "3bf9bae", "0.2.0": "8abb237" };
export const releases = Object.keys(commits);

/** A real build of a release, made from git with its own lock file and kept in .data for the next run. */
export function builtRelease(version: string): { cwd: string; command: string } {
  const cwd = join(packageRoot, ".data", `release-${version}`);
  if (!existsSync(join(cwd, "dist", ".built-from"))) {
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    const source = execFileSync("git", ["archive", commits[version]], { cwd: packageRoot, maxBuffer: 2 ** 28 });
    execFileSync("tar", ["-x"], { cwd, input: source });
    // Its build script installs what it needs.
    execFileSync(process.execPath, ["scripts/build.mjs"], { cwd, env: { ...process.env, NODE_ENV: undefined } });
  }
  return { cwd, command: join(cwd, "dist", "cli.js") };
}
