import { conversion } from "../prisma/conversion/index.ts";
import { SetupError } from "../src/platform/errors.ts";
import { createLog } from "../src/platform/log.ts";
import { readStorageSettings } from "../src/platform/settings.ts";
import { openStorage } from "../src/platform/storage.ts";
import { defineCommand } from "./command.ts";

async function migrate(): Promise<void> {
  // A release job that has lost its DATABASE_URL must not report success.
  if (!process.env.DATABASE_URL?.trim() && !process.env.DATA_DIR?.trim())
    throw new SetupError(
      "DATABASE_URL is not set. Set it to the database to migrate, or DATA_DIR for an embedded one.",
    );
  const settings = readStorageSettings(process.env);
  const { applied, schema, close } = await openStorage(settings, conversion, createLog("info", process.stderr));
  await close();
  const where = settings.databaseUrl
    ? `schema ${schema}`
    : `the embedded database in ${settings.dataDir}, since DATABASE_URL is not set,`;
  for (const name of applied) console.log(`Applied ${name}`);
  console.log(`The tables in ${where} are up to date.`);
}

export const run = defineCommand("consent-id migrate", (command) =>
  command
    .description("Bring the database up to date, and exit. Needs SECRET_KEYS, and DATABASE_URL or DATA_DIR.")
    .action(migrate),
);
