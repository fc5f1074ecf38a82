import { parseArgs } from "node:util";
import { createLog } from "../src/platform/log.ts";
import { readDatabaseSettings } from "../src/platform/settings.ts";
import { openStorage } from "../src/platform/storage.ts";

export async function run(args: string[]): Promise<number> {
  parseArgs({ args });
  const settings = readDatabaseSettings(process.env);
  const { applied, schema, close } = await openStorage(settings, createLog("info", process.stderr));
  await close();
  const where = settings.databaseUrl
    ? `schema ${schema}`
    : `the embedded database in ${settings.dataDir}, since DATABASE_URL is not set,`;
  for (const name of applied) console.log(`Applied ${name}`);
  console.log(`The tables in ${where} are up to date.`);
  return 0;
}
