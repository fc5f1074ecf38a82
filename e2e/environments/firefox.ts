import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WebSocket } from "undici";
import { freePort, until } from "../../test/support/ports.ts";

/** Firefox as it ships (FIREFOX_PATH, or Debian's), over WebDriver BiDi. Playwright drives only its own patched build. */
export async function startFirefox() {
  const [profile, port] = [mkdtempSync(join(tmpdir(), "consent-id-firefox-")), await freePort()];
  // With no name look-ups and no proxy, it reaches nothing but loopback.
  writeFileSync(
    join(profile, "user.js"),
    'user_pref("network.dns.disabled", true);\nuser_pref("network.proxy.type", 0);',
  );
  const args = ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", String(port)];
  const child = spawn(process.env.FIREFOX_PATH ?? "firefox-esr", args, { env: { ...process.env, HOME: profile } });
  let printed = "";
  child.stderr.on("data", (chunk) => {
    printed += chunk;
  });
  await once(child, "spawn");
  const closed = once(child, "exit");
  const stop = async () => {
    child.kill();
    await closed;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    await until("Firefox to listen", () => printed.includes("WebDriver BiDi listening"), 60);
    return { ...(await drive(port)), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function drive(port: number) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/session`);
  await once(socket, "open");
  const waiting = new Map();
  const errors: string[] = [];
  socket.addEventListener("message", ({ data }) => {
    const message = JSON.parse(data);
    if (message.method === "log.entryAdded" && message.params.level === "error") errors.push(message.params.text);
    waiting.get(message.id)?.(message);
  });
  async function send(method: string, params: object) {
    const id = waiting.size + 1;
    const replied = new Promise((resolve) => waiting.set(id, resolve));
    socket.send(JSON.stringify({ id, method, params }));
    const { type, result, message } = await replied;
    if (type === "error") throw new Error(`${method}: ${message}`);
    return result;
  }
  await send("session.new", { capabilities: {} });
  await send("session.subscribe", { events: ["log.entryAdded"] });
  const { context } = await send("browsingContext.create", { type: "tab" });

  /** Undefined while one page is giving way to the next. */
  const read = (expression: string) =>
    send("script.evaluate", { expression, target: { context }, awaitPromise: false }).then(
      ({ result }) => result?.value,
      () => undefined,
    );

  async function click(role: string, name: string) {
    const locator = { type: "accessibility", value: { role, name } };
    const find = async () => (await send("browsingContext.locateNodes", { context, locator })).nodes[0];
    const element = { sharedId: (await until(`the ${role} "${name}"`, find)).sharedId };
    const functionDeclaration = "(element) => element.scrollIntoView({ block: 'center' })";
    await send("script.callFunction", {
      functionDeclaration,
      arguments: [element],
      target: { context },
      awaitPromise: false,
    });
    const actions = [
      { type: "pointerMove", x: 0, y: 0, origin: { type: "element", element } },
      { type: "pointerDown", button: 0 },
      { type: "pointerUp", button: 0 },
    ];
    await send("input.performActions", { context, actions: [{ type: "pointer", id: "mouse", actions }] });
  }

  return {
    errors,
    read,
    click,
    open: (url: string) => send("browsingContext.navigate", { context, url, wait: "complete" }),
  };
}
