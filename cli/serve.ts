import { readSettings } from "../src/platform/settings.ts";
import { defineCommand } from "./command.ts";
import { untilAskedToStop } from "./signals.ts";

async function serve(): Promise<void> {
  const settings = readSettings(process.env);
  const asked = untilAskedToStop();
  const server = await (await import("../src/server/index.ts")).startServer(settings);
  await asked;
  await server.stop();
}

export const run = defineCommand("consent-id serve", (command) =>
  command.description("Run the service. Its settings come from the environment (docs/operating.md).").action(serve),
);
