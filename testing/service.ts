// The test kit's child process. It is an entry point of its own, so `consent-id serve` cannot load its movable clock.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf } from "../src/platform/errors.ts";
import { start } from "./actions.ts";
import type { Actions, Answer, Question, TestOptions } from "./types.ts";

if (!process.connected) throw new Error('Start this with startConsentId(), from "consent-id/testing".');

// The database's socket goes in here too, to be removed with the rest. A socket's path must be short.
const dataDir = mkdtempSync(join(tmpdir(), "cid-"));
process.env.TMPDIR = dataDir;
let actions: Actions;

async function answer({ action, args }: Question): Promise<unknown> {
  if (action !== "start") return Reflect.apply(actions[action], undefined, args);
  const started = await start(dataDir, args[0] as TestOptions);
  actions = started.actions;
  return started.credentials;
}

process.on("message", async (question: Question) => {
  const outcome = await answer(question).then(
    (value) => ({ value }),
    (error: unknown) => ({ error: messageOf(error) }),
  );
  if (process.connected) process.send?.({ id: question.id, ...outcome } satisfies Answer);
});

// Its data is thrown away, so there is nothing to drain. A test that dies without stopping it disconnects too.
for (const event of ["disconnect", "SIGINT", "SIGTERM"]) process.on(event, () => process.exit());
process.on("exit", () => rmSync(dataDir, { recursive: true, force: true }));
