import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Runs a command in the project's root, and gives whether it succeeded.
 * @param {string} command
 * @param {Record<string, string>} [settings]
 */
export function succeeds(command, settings = {}) {
  const PATH = [join(root, "node_modules", ".bin"), process.env.PATH].join(delimiter);
  // Its output goes to standard error, because `npm pack` prints the tarball's name on standard output.
  return (
    spawnSync(command, { cwd: root, shell: true, stdio: ["inherit", 2, 2], env: { ...process.env, PATH, ...settings } })
      .status === 0
  );
}

/**
 * @param {string} command
 * @param {Record<string, string>} [settings]
 */
export function run(command, settings) {
  if (succeeds(command, settings)) return;
  console.error(`\nFailed: ${command}`);
  process.exit(1);
}

/** Installs dependencies in a fresh clone, and after the lockfile changes. */
export function install() {
  const [stamp, lockfile] = [join(root, "node_modules", ".package-lock.json"), join(root, "package-lock.json")];
  const hasTools = existsSync(join(root, "node_modules", "esbuild"));
  // npm writes its stamp after `prepare` in some installs, and is then the caller.
  if (
    hasTools &&
    (process.env.npm_lifecycle_event === "prepare" ||
      (existsSync(stamp) && statSync(stamp).mtimeMs + 60_000 >= statSync(lockfile).mtimeMs))
  )
    return;
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund --global=false --dry-run=false");
}
