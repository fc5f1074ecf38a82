import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { baseSettings } from "../support/api.ts";
import { freePort, until } from "../support/ports.ts";

test.each([
  ["start", /"listening"/],
  ["demo", /Ctrl-C/],
])("a SIGTERM sent to npm alone stops `npm run %s`", { timeout: 120_000 }, async (script, ready) => {
  const [DATA_DIR, port] = [mkdtempSync(join(tmpdir(), "consent-id-npm-")), await freePort()];
  const url = `http://localhost:${port}`;
  const settings = script === "start" ? { ...baseSettings(url, await freePort()), HOST: "127.0.0.1" } : {};
  const npm = spawn("npm", ["run", script], {
    env: { PATH: process.env.PATH, npm_config_update_notifier: "false", ...settings, DATA_DIR, PORT: String(port) },
    detached: true,
  });
  let [printed, isOver] = ["", false];
  npm.stdout.on("data", (text) => {
    printed += text;
  });
  // The pipes close only when the last process that holds them has ended.
  once(npm, "close").then(() => {
    isOver = true;
  });
  onTestFinished(() => {
    if (!isOver) process.kill(-Number(npm.pid), "SIGKILL");
    rmSync(DATA_DIR, { recursive: true });
  });
  await until(`${script} to be ready`, () => ready.test(printed), 90);
  expect((await fetch(`${url}/readyz`)).status).toBe(200);
  npm.kill("SIGTERM");
  await until(`${script} to stop`, () => isOver, 25);
  await expect(fetch(url)).rejects.toThrow();
});
