import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { until } from "../test/support/ports.ts";

export const POOL_SIZE = "10";

export type Server = { url: string; residentMiB(): number; cpuMs(): number; stop(): Promise<void> };

const MS_PER_TICK = 10;

/** The time of all the process's threads, and of its children that have ended. 0 once it has gone. */
export function cpuMs(pid: number | string | undefined): number {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ") ?? [];
    return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks) * MS_PER_TICK, 0);
  } catch {
    return 0;
  }
}

/** NaN once the process has gone. */
export function residentMiB(pid: number | undefined): number {
  try {
    return Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
  } catch {
    return Number.NaN;
  }
}

/** Its log goes to a file, as it would in production. PROFILE=folder leaves a CPU profile there. */
export async function startServer(
  args: string[],
  cwd: string,
  env: object,
  port: number,
  readyPath: string,
): Promise<Server> {
  const folder = mkdtempSync(join(tmpdir(), "consent-id-bench-"));
  const profiling = process.env.PROFILE ? ["--cpu-prof", `--cpu-prof-dir=${process.env.PROFILE}`] : [];
  const child = spawn(process.execPath, [...profiling, ...args], {
    cwd,
    env: { ...env, PATH: process.env.PATH, PORT: String(port), NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" },
    stdio: ["ignore", openSync(join(folder, "log"), "w"), "inherit"],
  });
  const exited = once(child, "exit");
  process.once("exit", () => child.kill("SIGKILL"));
  const url = `http://127.0.0.1:${port}`;
  await until(
    args.join(" "),
    () =>
      fetch(url + readyPath).then(
        ({ ok }) => ok,
        () => false,
      ),
    60,
  );
  return {
    url,
    residentMiB: () => residentMiB(child.pid),
    cpuMs: () => cpuMs(child.pid),
    async stop() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true });
    },
  };
}
