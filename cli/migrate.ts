import { SetupError } from "../src/platform/errors.ts";
import { createLog } from "../src/platform/log.ts";
import { readDatabaseSettings } from "../src/platform/settings.ts";
import { openStorage } from "../src/platform/storage.ts";
import { defineCommand } from "./command.ts";

async function migrate(): Promise<void> {
  const settings = readDatabaseSettings(process.env);
  // A release job that has lost its DATABASE_URL must not report success.
  if (!settings.databaseUrl && !process.env.DATA_DIR?.trim())
    throw new SetupError(
      "DATABASE_URL is not set. Set it to the database to migrate, or DATA_DIR for an embedded one.",
    );
  const { applied, schema, close } = await openStorage(settings, createLog("info", process.stderr));
  await close();
  const where = settings.databaseUrl
    ? `schema ${schema}`
    : `the embedded database in ${settings.dataDir}, since DATABASE_URL is not set,`;
  for (const name of applied) console.log(`Applied ${name}`);
  console.log(`The tables in ${where} are up to date.`);
}

export const run = defineCommand("consent-id migrate", (command) =>
  command
    .description("Apply new migrations, and exit. Needs DATABASE_URL, or DATA_DIR for an embedded database.")
    .action(migrate),
);
