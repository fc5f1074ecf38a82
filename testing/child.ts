import { fork } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../src/platform/package-root.ts";
import type { Answer, Question } from "./types.ts";

export type Child = {
  ask<Value>(action: Question["action"], ...args: unknown[]): Promise<Value>;
  stop(): Promise<void>;
};

/** The service gets a process of its own, since Next keeps global state and a test runner rewrites what it loads. */
export function forkService(): Child {
  // Not the runner's NODE_OPTIONS, which would bring its loaders too.
  const { NODE_OPTIONS: _, ...env } = process.env;
  const child = fork(join(packageRoot, "dist", "testing-service.js"), {
    env,
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  const waiting = new Map<number, (answer: Omit<Answer, "id">) => void>();
  let asked = 0;
  child.on("message", ({ id, ...answer }: Answer) => waiting.get(id)?.(answer));
  const ended = new Promise<void>((resolve) => {
    const end = (cause: unknown): void => {
      for (const settle of waiting.values()) settle({ error: `The test service has stopped (${cause}).` });
      resolve();
    };
    child.once("exit", (status, signal) => end(signal ?? `exit status ${status}`)).on("error", end);
  });
  return {
    async ask<Value>(action: Question["action"], ...args: unknown[]) {
      if (!child.connected) throw new Error("The test service has stopped. Start another with startConsentId().");
      const id = ++asked;
      const { value, error } = await new Promise<Omit<Answer, "id">>((resolve) => {
        waiting.set(id, resolve);
        child.send({ id, action, args } satisfies Question);
      }).finally(() => waiting.delete(id));
      // Thrown here, so that its stack leads to the test's own line.
      if (error !== undefined) throw new Error(error);
      return value as Value;
    },
    stop() {
      if (child.connected) child.disconnect();
      return ended;
    },
  };
}
