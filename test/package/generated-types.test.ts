// A Data User who generates types from our OpenAPI document, and writes a journey with no client of ours.
import { exec } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld();

test("types from openapi-typescript compile a journey, which then runs", async () => {
  const cwd = mkdtempSync(join(tmpdir(), "consent-id-types-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const shell = (command: string) =>
    promisify(exec)(command, { cwd }).catch(({ stdout, stderr }) => expect.fail(stdout + stderr));
  // In a folder of its own, because it needs an earlier TypeScript than ours.
  await shell(
    "npm install --prefix . --no-audit --no-fund openapi-typescript@7.13.0 openapi-fetch@0.14 typescript@5.9",
  );
  writeFileSync(join(cwd, "openapi.json"), await (await world.send("/v1/openapi.json", {})).text());
  cpSync(join(import.meta.dirname, "typed-journey.mts"), join(cwd, "journey.mts"));
  await shell("npx openapi-typescript openapi.json --output schema.d.mts");
  await shell("npx tsc --strict --skipLibCheck --module nodenext --target es2022 journey.mts");

  const { journey } = await import(pathToFileURL(join(cwd, "journey.mjs")).href);
  const [company, provider] = [await world.addDataUser(), await world.addDataUser({ role: "provider" })];
  const result = await journey({
    baseUrl: ORIGIN,
    fetch: async (request: Request) => {
      const { method, headers, url } = request;
      const body = (await request.text()) || undefined;
      return world.send(url.slice(ORIGIN.length), { method, headers: Object.fromEntries(headers), body });
    },
    company,
    provider,
    agree: async (email: string) => world.visit((await world.mailTo(email)).link).confirm(),
  });
  expect(result).toEqual({ synced: "created", status: "confirmed", covers: true, from: "2021-06-01", listed: 1 });
});
