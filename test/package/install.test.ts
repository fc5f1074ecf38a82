// Installs the package in an empty folder, as a user would. INSTALL_FROM=git tries the last commit instead of a tarball.
import { exec } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { findChromium } from "../../scripts/chromium.mjs";
import { packageRoot } from "../../src/platform/package-root.ts";
import { baseSettings, connectApi } from "../support/api.ts";
import { httpCustomer } from "../support/http-customer.ts";
import { freePort, until } from "../support/ports.ts";
import { serve, startDemo } from "../support/processes.ts";

const cwd = mkdtempSync(join(tmpdir(), "consent-id-install-"));
const clientOnly = mkdtempSync(join(tmpdir(), "consent-id-client-"));
const env = { ...process.env, CHROMIUM_PATH: findChromium() };
const shell = async (command: string, where = cwd) =>
  (await promisify(exec)(command, { cwd: where, env })).stdout.trim();
const playwright = (args: string) =>
  shell(`npx playwright test ${args}`).catch(({ stdout, stderr }) => expect.fail(stdout + stderr));
const installed = () => ({ cwd, command: realpathSync(join(cwd, "node_modules", ".bin", "consent-id")) });
afterAll(() => {
  for (const folder of [cwd, clientOnly]) rmSync(folder, { recursive: true });
});

beforeAll(async () => {
  const source =
    process.env.INSTALL_FROM === "git"
      ? `git+${pathToFileURL(packageRoot)}`
      : `./${await shell(`npm pack --silent --pack-destination ${cwd}`, packageRoot)}`;
  const client = join(cwd, await shell(`npm pack --silent --pack-destination ${cwd}`, join(packageRoot, "client")));
  const { version } = JSON.parse(readFileSync(join(packageRoot, "node_modules/@playwright/test/package.json"), "utf8"));
  await shell(`npm install --prefix . --no-audit --no-fund ${source} ${client} @playwright/test@${version}`);
  await shell(`npm install --prefix . --no-audit --no-fund ${client}`, clientOnly);
});

test("demo starts, its curl puts a mail in the inbox, and its letters print", async () => {
  const demo = await startDemo({ PORT: String(await freePort()) }, installed());
  onTestFinished(async () => void (await demo.stop()));
  await shell(demo.curl);
  const mail = await until("the mail", async () => (await (await fetch(`${demo.inbox}/messages.json`)).json())[0]);
  expect(mail.to).toBe("sample.one@example.com");
  expect(await (await fetch(demo.site)).text()).toContain("Email address");

  // The letter's font is found from wherever the package is installed.
  const headers = { Authorization: `Bearer ${/ADMIN_TOKEN=(\S+)/.exec(demo.output.stdout)?.[1]}` };
  const get = (path: string) => fetch(`${demo.service}/v1/admin/${path}`, { headers });
  const events = (await (await get("audit-events?actor=operator&limit=500")).json())["audit-events"];
  const { subject } = events.find(({ action }) => action === "print-run.taken");
  expect(await (await get(`print-runs/${subject}/pdf`)).text()).toMatch(/^%PDF.*DejaVuSans/s);
});

test("serve gives pages, their assets and the account, and has no sample data", async () => {
  const [inbox, port] = [await startInbox(), await freePort()];
  const origin = `http://localhost:${port}`;
  const server = await serve(port, baseSettings(origin, inbox.port), installed());
  onTestFinished(() => server.stop().then(inbox.stop));
  const send = (path: string, init: RequestInit) => fetch(origin + path, init);
  const api = await connectApi(send, inbox);
  expect((await api.admin("GET", "/v1/admin/data-users")).body["data-users"]).toEqual([]);
  const owner = await api.addDataUser();
  const record = await owner.addRecord();
  const { url, tokenRef } = await owner.start(record);
  const customer = httpCustomer(origin, send);
  const page = await customer.open(url);
  const assets = [...page.text.matchAll(/(?:src|href)="(\/[^"]+\.(?:js|css|svg))"/g)].map(([, path]) => path);
  expect(new Set(await Promise.all(assets.map(async (path) => (await customer.request(path)).status)))).toEqual(
    new Set([200]),
  );
  await page.press("confirm");
  expect((await owner.status(tokenRef)).status).toBe("confirmed");
  expect((await customer.signIn(record.email, async () => (await api.mailTo(record.email)).code)).text).toContain(
    "Sign out",
  );
});

test.each([
  ["consent-id/client", cwd],
  ["consent-id-client", clientOnly],
])("%s loads, and its types catch a mistake", async (name, where) => {
  expect(await shell(`node -e 'import("${name}").then((all) => console.log(Object.keys(all).join()))'`, where)).toBe(
    "ConsentId,ConsentIdError,ConsentIdOperator,reportMailEvent,verifyReceipt,verifyWebhook",
  );
  const typeCheck = (method: string) => {
    const client = `import { ConsentId } from "${name}";\nconst client = new ConsentId({ url: "", duid: "", secret: "" });`;
    writeFileSync(
      join(where, "use.mts"),
      `${client}\n(await client.reidentify({ mpxn: "1", method: "${method}" }))["magic-link"]["token-ref"].length;`,
    );
    const tsc = join(packageRoot, "node_modules", ".bin", "tsc");
    return shell(`${tsc} --noEmit --strict --module nodenext --target es2022 use.mts`, where).catch(
      ({ stdout }) => stdout,
    );
  };
  expect(await typeCheck("magic-link")).toBe("");
  expect(await typeCheck("carrier-pigeon")).toMatch(/not assignable/);
});

test("the client alone installs at most 6 packages and 5 MB", async () => {
  const modules = join(clientOnly, "node_modules");
  const { packages } = JSON.parse(readFileSync(join(modules, ".package-lock.json"), "utf8"));
  const sizes = readdirSync(modules, { recursive: true }).map((name) => statSync(join(modules, name)).size);
  expect(Object.keys(packages).length).toBeLessThanOrEqual(6);
  expect(sizes.reduce((total, size) => total + size)).toBeLessThan(5_000_000);
});

test("the testing guide's tests, of 30 lines each, run as printed, as CommonJS and as an ES module at once", async () => {
  const guide = readFileSync(join(cwd, "node_modules", "consent-id", "docs", "testing.md"), "utf8");
  const printed = [...guide.matchAll(/```js\n([\s\S]*?)\n```/g)].map(([, code]) => code);
  expect(printed.map((code) => code.split("\n").length <= 30)).toEqual([true, true]);
  expect(JSON.parse(readFileSync(join(cwd, "package.json"), "utf8")).type).toBeUndefined();
  mkdirSync(join(cwd, "guide"));
  const [known, unrecorded] = printed;
  const files = { "journey.spec.js": known, "journey.spec.mjs": known, "letter.spec.js": unrecorded };
  for (const [name, code] of Object.entries(files)) writeFileSync(join(cwd, "guide", name), code);
  const config = "module.exports = { use: { launchOptions: { executablePath: process.env.CHROMIUM_PATH } } };";
  writeFileSync(join(cwd, "guide", "playwright.config.js"), config);
  expect(await playwright("--config guide --workers 2 --timeout 60000")).toMatch(/\b3 passed/);
});

test("the sample site's own suite passes on the installed packages", async () => {
  cpSync(join(packageRoot, "examples", "data-user"), join(cwd, "site"), { recursive: true });
  expect(await playwright("--config site")).toMatch(/\b[1-9]\d* passed/);
});
