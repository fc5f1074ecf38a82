import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { packageRoot } from "../../src/platform/package-root.ts";
import { until } from "./ports.ts";

export const builtCommand = join(packageRoot, "dist", "cli.js");

/** Starts the built command with only these settings. */
export function startCommand(
  args: string[],
  env: Record<string, string | undefined> = {},
  { command = builtCommand, cwd = packageRoot } = {},
) {
  const child = spawn(process.execPath, [command, ...args], { cwd, env: { PATH: process.env.PATH, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const exited = once(child, "close").then(([status]) => ({ status, ...output }));
  return {
    child,
    output,
    exited,
    async printed(pattern: RegExp) {
      await until(`${args[0]} to print ${pattern}`, () => pattern.test(output.stdout) || child.exitCode !== null, 90);
      if (!pattern.test(output.stdout)) throw new Error(`${args[0]} stopped:\n${output.stdout}\n${output.stderr}`);
    },
    stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
  };
}

export function runCommand(...given: Parameters<typeof startCommand>) {
  return startCommand(...given).exited;
}

export async function serve(port: number, env: Record<string, string | undefined>, where = {}) {
  const running = startCommand(["serve"], { ...env, PORT: String(port), HOST: "127.0.0.1" }, where);
  await running.printed(/"listening"/);
  return { ...running, url: `http://127.0.0.1:${port}` };
}

/** The demo, and what it printed. */
export async function startDemo(env: Record<string, string>, where = {}) {
  const running = startCommand(["demo"], env, where);
  await running.printed(/Ctrl-C/);
  const after = (label: string) => new RegExp(`${label} +(http\\S+)`).exec(running.output.stdout)?.[1] ?? "";
  const curl = /^curl .*$/m.exec(running.output.stdout)?.[0] ?? "";
  return { ...running, curl, site: after("Sample site"), inbox: after("Inbox"), service: after("Service") };
}
