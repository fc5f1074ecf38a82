import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "./run.mjs";

/** Setting up an embedded database takes several times as long as unpacking one, so the build does it once. */
export async function packEmptyDatabase() {
  const modules = join(root, "node_modules");
  const { version } = JSON.parse(readFileSync(join(modules, "@electric-sql", "pglite", "package.json"), "utf8"));
  const kept = join(modules, ".cache", `pglite-${version}-empty.tar.gz`);
  if (!existsSync(kept)) {
    const { PGlite } = await import("@electric-sql/pglite");
    const db = await PGlite.create();
    await db.exec("CHECKPOINT");
    const packed = await db.dumpDataDir("gzip");
    await db.close();
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(`${kept}.part`, Buffer.from(await packed.arrayBuffer()));
    renameSync(`${kept}.part`, kept);
  }
  copyFileSync(kept, join(root, "dist", "empty-database.tar.gz"));
}
