import { setTimeout as sleep } from "node:timers/promises";
import { conversion } from "../prisma/conversion/index.ts";
import { timestamp } from "../src/platform/clock.ts";
import { SetupError } from "../src/platform/errors.ts";
import { createLog } from "../src/platform/log.ts";
import { readStorageSettings } from "../src/platform/settings.ts";
import { openStorage } from "../src/platform/storage.ts";
import {
  type KeyContext,
  noteWritingKey,
  publishKeys,
  reseal,
  sealedTables,
  whenKeyCanGo,
} from "../src/server/keys.ts";

const MOST_PASSES = 5;

/** Gives how many rows it found under an older key. */
async function pass(ctx: KeyContext): Promise<number> {
  let found = 0;
  for (const table of sealedTables) {
    let [done, shownAt] = [0, performance.now()];
    for await (const { resealed, skipped } of reseal(ctx, table)) {
      found += resealed + skipped;
      done += resealed;
      if (performance.now() - shownAt < 5000) continue;
      console.log(`${table.table}: ${done} rows so far`);
      shownAt = performance.now();
    }
    if (done > 0) console.log(`${table.table}: ${done} rows re-encrypted`);
  }
  return found;
}

export async function rotate(): Promise<void> {
  const settings = readStorageSettings(process.env);
  const { db, keyring, clock, close } = await openStorage(settings, conversion, createLog("warn"));
  try {
    const ctx = { db, keyring, clock };
    const [writer, ...older] = ctx.keyring.keys;
    // Without this, a mistyped DATABASE_URL would report that all is done.
    if ((await db.models.secretKey.count()) === 0)
      throw new SetupError("No service has used this database. Check DATABASE_URL.");
    if (!(await db.models.secretKey.findUnique({ where: { id: ctx.keyring.writer.id } }))) {
      throw new SetupError(
        "No instance has started with the first key in SECRET_KEYS, so none could read what it wrote. Add it on every instance first.",
      );
    }
    await publishKeys(ctx);
    await noteWritingKey(ctx);
    // Done means a whole pass that finds nothing, which a row that was busy or newly written would spoil.
    for (let passes = 1; (await pass(ctx)) > 0; passes += 1) {
      if (passes === MOST_PASSES) {
        throw new SetupError(
          "Rows keep appearing under an older key. Put the new key first on every instance, then run this again. Keep the old key until then.",
        );
      }
      await sleep(500);
    }
    console.log(`All stored data is under key ${writer?.id}, the first in SECRET_KEYS.`);
    for (const [index, { id }] of older.entries()) {
      const time = await whenKeyCanGo(ctx, id);
      const when =
        time && time > clock.now()
          ? `after ${timestamp(time)}, when the last bearer token that it signed has expired`
          : "now";
      console.log(
        `Key ${id}, number ${index + 2} in SECRET_KEYS, can be removed ${when}. Keep a copy for as long as you keep older backups.`,
      );
    }
  } finally {
    await close();
  }
}
