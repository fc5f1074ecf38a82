import { afterAll } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { newId } from "../../src/platform/ids.ts";
import { createLog } from "../../src/platform/log.ts";
import { readSettings } from "../../src/platform/settings.ts";
import { openCore } from "../../src/server/core.ts";
import { baseSettings, connectApi } from "./api.ts";
import { SoftPasskey } from "./authenticator.ts";
import { openBrowser } from "./browser.ts";
import { bindService, callRoute } from "./in-process.ts";
import { freshStorage, loadDump } from "./postgres.ts";

export const ORIGIN = "http://localhost:3000";

export type World = Awaited<ReturnType<typeof openWorld>>;

/**
 * The service in this process, without Next: a real database, real SMTP and real WebAuthn, and a clock that can be
 * moved. Call it at the top of a test file.
 */
export async function openWorld(overrides: Record<string, string> = {}, { smtp = {}, dump = "", time = "" } = {}) {
  const storage = await freshStorage();
  const inbox = await startInbox(0, smtp);
  let env = { ...baseSettings(ORIGIN, inbox.port), ...storage.env, ...overrides };
  let offset = time ? Date.parse(time) - Date.now() : 0;
  if (dump) await loadDump(storage.env, dump);
  const clock = { now: () => new Date(Date.now() + offset) };
  const logLines: string[] = [];
  const log = createLog("debug", { write: (line) => logLines.push(line) });
  let core: Awaited<ReturnType<typeof openCore>> | undefined;
  const open = async () => {
    core = await openCore(readSettings(env), clock, log);
    core.startWorkers();
  };
  const close = async () => {
    await core?.stop();
    core = undefined;
  };
  await open();
  afterAll(async () => {
    await close();
    await inbox.stop();
    await storage.remove();
  });

  const ctx = () => ({ ...core?.ctx, transactionId: newId("tid") }) as NonNullable<typeof core>["ctx"];
  const send = (path: string, init: RequestInit) => callRoute(ctx(), new Request(ORIGIN + path, init));

  const visit = (url: string, cookie?: string | null) => openBrowser(ctx, url, cookie);

  return {
    ...(await connectApi(send, inbox)),
    send,
    inbox,
    logLines,
    ctx,
    service: bindService(ctx),
    visit,
    env: () => env,
    now: clock.now,
    close,
    advance(seconds: number) {
      offset += seconds * 1000;
      for (const kind of ["mail", "webhook"] as const) core?.ctx.wake(kind);
    },
    async restart(changes: Record<string, string> = {}) {
      await close();
      env = { ...env, ...changes };
      await open();
    },
    /** Gives a record a passkey, by way of a magic link on its owner's route. */
    async enrol(owner, record, passkey = new SoftPasskey(ORIGIN)) {
      const { url } = await owner.start(record, "magic-link", { own: true });
      if (!(await visit(url).create(passkey)).finished) throw new Error("The passkey was not enrolled");
      return passkey;
    },
    async confirmed(dataUser, record, more = {}) {
      const { url, tokenRef } = await dataUser.start(record, "magic-link", more);
      await visit(url).confirm();
      return tokenRef as string;
    },
  };
}
