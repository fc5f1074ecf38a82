import { parseArgs } from "node:util";
import { readSettings } from "../src/platform/settings.ts";
import { untilAskedToStop } from "./signals.ts";

export async function run(args: string[]): Promise<number> {
  parseArgs({ args });
  const settings = readSettings(process.env);
  const asked = untilAskedToStop();
  const server = await (await import("../src/server/index.ts")).startServer(settings);
  await asked;
  await server.stop();
  return 0;
}
