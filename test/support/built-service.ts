import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { submitButton } from "../../cli/local/forms.ts";
import { baseSettings, connectApi } from "./api.ts";
import { freePort } from "./ports.ts";
import { freshStorage } from "./postgres.ts";
import { serve } from "./processes.ts";

/** The built service in a process of its own, with one Data User and a folder for files. Call it at the top of a file. */
export async function openBuiltService() {
  const [storage, inbox, port] = [await freshStorage(), await startInbox(), await freePort()];
  const url = `http://localhost:${port}`;
  const server = await serve(port, { ...baseSettings(url, inbox.port), ...storage.env, EMAILS_PER_QUARTER_HOUR: "2" });
  const send = (path: string, init: RequestInit) => fetch(url + path, init);
  const api = await connectApi(send, inbox);
  const owner = await api.addDataUser();
  const env = { CONSENT_ID_URL: url, CONSENT_ID_DUID: owner.duid, CONSENT_ID_SECRET: owner.secret };
  const folder = mkdtempSync(join(tmpdir(), "consent-id-commands-"));
  afterAll(async () => {
    await server.stop();
    await inbox.stop();
    await storage.remove();
    rmSync(folder, { recursive: true });
  });

  const confirmMailTo = async (email: string) =>
    submitButton((await api.mailTo(email)).link, ["Confirm it's me", "Confirm and agree"]);
  const standingOf = async (ir: string, of = owner) =>
    (await of.ok("GET", `/v1/identity-records/${ir}`))["identity-record"].standing;
  const fileOf = (name: string, rows: string[]) => {
    writeFileSync(join(folder, name), rows.join("\n"));
    return join(folder, name);
  };

  return { url, api, owner, env, folder, confirmMailTo, standingOf, fileOf };
}
