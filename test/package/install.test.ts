// Installs the package in an empty folder, as a user would. INSTALL_FROM=git tries the last commit instead of a tarball.
import { exec } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { packageRoot } from "../../src/platform/package-root.ts";
import { baseSettings, connectApi } from "../support/api.ts";
import { httpCustomer } from "../support/http-customer.ts";
import { freePort, until } from "../support/ports.ts";
import { serve, startDemo } from "../support/processes.ts";

const cwd = mkdtempSync(join(tmpdir(), "consent-id-install-"));
const shell = async (command: string, where = cwd) => (await promisify(exec)(command, { cwd: where })).stdout.trim();
const installed = () => ({ cwd, command: realpathSync(join(cwd, "node_modules", ".bin", "consent-id")) });
afterAll(() => rmSync(cwd, { recursive: true }));

beforeAll(async () => {
  const source =
    process.env.INSTALL_FROM === "git"
      ? `git+${pathToFileURL(packageRoot)}`
      : `./${await shell(`npm pack --silent --pack-destination ${cwd}`, packageRoot)}`;
  await shell(`npm install --prefix . --no-audit --no-fund ${source}`);
});

test("demo starts, and its curl puts a mail in the inbox", async () => {
  const demo = await startDemo({ PORT: String(await freePort()) }, installed());
  onTestFinished(async () => void (await demo.stop()));
  await shell(demo.curl);
  const mail = await until("the mail", async () => (await (await fetch(`${demo.inbox}/messages.json`)).json())[0]);
  expect(mail.to).toBe("sample.one@example.com");
  expect(await (await fetch(demo.site)).text()).toContain("Renew your consent");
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

test("the client loads, and its types catch a mistake", async () => {
  expect(await shell(`node -e 'import("consent-id/client").then((all) => console.log(Object.keys(all).join()))'`)).toBe(
    "ConsentId,ConsentIdError,verifyWebhook",
  );
  const typeCheck = (method: string) => {
    const client =
      'import { ConsentId } from "consent-id/client";\nconst client = new ConsentId({ url: "", duid: "", secret: "" });';
    writeFileSync(
      join(cwd, "use.mts"),
      `${client}\n(await client.reidentify({ mpxn: "1", method: "${method}" }))["magic-link"]["token-ref"].length;`,
    );
    return shell(
      `${join(packageRoot, "node_modules", ".bin", "tsc")} --noEmit --strict --module nodenext --target es2022 use.mts`,
    ).catch(({ stdout }) => stdout);
  };
  expect(await typeCheck("magic-link")).toBe("");
  expect(await typeCheck("carrier-pigeon")).toMatch(/not assignable/);
});
