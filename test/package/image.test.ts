// The Dockerfile's own install step, run in a temporary folder, since CI has no Docker engine.
import { exec } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { packageRoot } from "../../src/platform/package-root.ts";
import { baseSettings, connectApi } from "../support/api.ts";
import { httpCustomer } from "../support/http-customer.ts";
import { freePort } from "../support/ports.ts";
import { freshStorage } from "../support/postgres.ts";
import { serve } from "../support/processes.ts";

const folder = mkdtempSync(join(tmpdir(), "consent-id-image-"));
const cwd = join(folder, "app");
afterAll(() => rmSync(folder, { recursive: true }));

beforeAll(async () => {
  const step = /^RUN (tar .*?[^\\])$/ms.exec(readFileSync(join(packageRoot, "Dockerfile"), "utf8"))?.[1] ?? "false";
  mkdirSync(cwd);
  await promisify(exec)(`npm pack --silent --pack-destination ${folder}`, { cwd: packageRoot });
  await promisify(exec)(step.replace("/tmp/", `${folder}/`).replaceAll("/source/", `${packageRoot}/`), { cwd });
});

test("the image holds no tool for building or testing", () => {
  const tools = ["prisma", "@prisma/engines", "typescript", "playwright-core", "sharp", "@next/swc-linux-x64-gnu"];
  expect(tools.filter((name) => existsSync(join(cwd, "node_modules", name)))).toEqual([]);
});

test("it migrates, and serves a journey, its files and the account", async () => {
  const [inbox, port, storage] = [await startInbox(), await freePort(), await freshStorage()];
  const origin = `http://localhost:${port}`;
  const env = { ...baseSettings(origin, inbox.port), ...storage.env };
  const server = await serve(port, env, { cwd, command: join(cwd, "dist", "cli.js") });
  onTestFinished(async () => void (await server.stop().then(inbox.stop).then(storage.remove)));
  const send = (path: string, init: RequestInit) => fetch(origin + path, init);
  const api = await connectApi(send, inbox);
  const owner = await api.addDataUser();
  const record = await owner.addRecord();
  const { url, tokenRef } = await owner.start(record);
  const customer = httpCustomer(origin, send);
  const landing = await customer.open(url);
  for (const file of [/\/_next\/static\/[^"]+\.js/.exec(landing.text)?.[0], "/icon.svg"])
    expect((await send(`${file}`, {})).status, file).toBe(200);
  await landing.press("confirm");
  expect((await owner.status(tokenRef)).status).toBe("confirmed");
  const account = await customer.signIn(record.email, async () => (await api.mailTo(record.email, /sign in/)).code);
  expect(account.text).toContain("Sign out");
  expect(server.output.stdout + server.output.stderr).not.toMatch(/"(warn|error)"|swc/i);
});
