import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { packageRoot } from "../../src/platform/package-root.ts";
import { ADMIN_TOKEN, baseSettings, connectApi, newMeter, type Send } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { httpCustomer } from "../support/http-customer.ts";
import { freePort } from "../support/ports.ts";
import { freshStorage } from "../support/postgres.ts";
import { serve } from "../support/processes.ts";
import { startReceiver } from "../support/receiver.ts";
import { builtRelease, releases } from "./release.ts";

const [storage, inbox, port] = [await freshStorage(), await startInbox(), await freePort()];
const origin = `http://localhost:${port}`;
const server = await serve(port, { ...baseSettings(origin, inbox.port), ...storage.env });
const send: Send = (path, init) => fetch(server.url + path, init);
const { mailTo } = await connectApi(send, inbox);
afterAll(async () => {
  await server.stop();
  await inbox.stop();
  await storage.remove();
});

/** Does on our pages what the program asks of its customer, and answers with where the browser was sent. */
function startCustomer() {
  const [browser, passkey] = [httpCustomer(origin, send), new SoftPasskey(origin)];
  async function act([does, email]: string[], at: string) {
    if (does === "confirm" || does === "refuse")
      return (await browser.open((await mailTo(at, /confirm it's you/)).link)).press(does);
    const page = await browser.open(at);
    if (does === "assert") return page.passkey("get", passkey);
    await page.press("send-code");
    await page.press("check-code", { code: (await mailTo(email, /Your code/)).code });
    return page.passkey("create", passkey);
  }
  return startReceiver(async (response, _, path) => {
    const { does, at } = Object.fromEntries(new URL(path, origin).searchParams);
    response.end(await act(does.split(" "), at).then(({ location }) => location, String));
  });
}

const cases = releases.flatMap((version) => [
  [version, "today's", () => packageRoot],
  [version, "its own", () => builtRelease(version).cwd],
]);

test.each(cases)(
  "a program for %s compiles and runs against today's service, with %s package",
  async (version, _, installed) => {
    const [cwd, customer] = [mkdtempSync(join(tmpdir(), "consent-id-program-")), await startCustomer()];
    onTestFinished(() => {
      customer.stop();
      rmSync(cwd, { recursive: true });
    });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(installed(), join(cwd, "node_modules", "consent-id"));
    symlinkSync(join(packageRoot, "node_modules", "@types"), join(cwd, "node_modules", "@types"));
    copyFileSync(join(import.meta.dirname, `program-${version}.mts`), join(cwd, "program.mts"));
    const env = {
      PATH: process.env.PATH,
      COMMAND: join(installed(), "dist", "cli.js"),
      CONSENT_ID_URL: origin,
      CUSTOMER_URL: customer.url,
      MPXN: newMeter(),
      OTHER_MPXN: newMeter(),
      ADMIN_TOKEN,
    };
    const run = (file: string, args: string) =>
      promisify(execFile)(file, args.split(" "), { cwd, env, timeout: 150_000 }).then(
        ({ stdout }) => stdout.trim(),
        ({ message, stdout }) => message + stdout,
      );
    const tsc = join(packageRoot, "node_modules", ".bin", "tsc");
    expect(await run(tsc, "--strict --skipLibCheck --module nodenext --target es2022 --types node program.mts")).toBe(
      "",
    );
    expect(await run(process.execPath, "program.mjs")).toBe("done");
  },
);
