import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import lockfile from "proper-lockfile";
import { SetupError } from "./errors.ts";
import { packageRoot } from "./package-root.ts";
import type { Connection } from "./pool.ts";

/** PGlite behind a private socket, so that the driver and the SQL are the same as in production. */
export async function startEmbeddedDatabase(dataDir: string): Promise<Connection & { stop(): Promise<void> }> {
  const folder = resolve(dataDir, "database");
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const unlock = await lockFolder(folder);
  const [{ PGlite }, { PGLiteSocketServer }] = await Promise.all([
    import("@electric-sql/pglite"),
    import("@electric-sql/pglite-socket"),
  ]);
  const db = await PGlite.create(folder, { loadDataDir: await startingPoint(folder) });
  await db.exec("SET TIME ZONE 'UTC'");
  // The socket has no password. A folder that only this user can enter stands in for one.
  const sockets = process.platform === "win32" ? undefined : await mkdtemp(join(tmpdir(), "consent-id-"));
  const address = sockets ? { path: join(sockets, ".s.PGSQL.5432") } : { host: "127.0.0.1", port: 0 };
  // After an SQL error the driver reconnects before the server has noticed the old connection close.
  const server = new PGLiteSocketServer({ db, ...address, maxConnections: 4 });
  await server.start();
  return {
    url: `postgresql://postgres@${sockets ? encodeURIComponent(sockets) : server.getServerConn()}/postgres`,
    // PGlite is one session. A second connection would interleave its messages with the first's.
    poolSize: 1,
    embedded: true,
    async stop() {
      await server.stop();
      await db.close();
      if (sockets) await rm(sockets, { recursive: true, force: true });
      await unlock();
    },
  };
}

/** The build's empty database, if this folder has none yet. Without a build, PGlite makes its own, more slowly. */
async function startingPoint(folder: string): Promise<Blob | undefined> {
  const archive = join(packageRoot, "dist", "empty-database.tar.gz");
  if (existsSync(join(folder, "PG_VERSION")) || !existsSync(archive)) return undefined;
  return new Blob([gunzipSync(await readFile(archive))]);
}

/** PGlite lets a second process open the same folder, and the two then corrupt it. */
async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const pidFile = `${folder}.pid`;
  const holder = Number(await readFile(pidFile, "utf8").catch(() => ""));
  // A crashed holder leaves its lock behind, and is waited out. A live one is reported at once.
  const retries = holder && holder !== process.pid && !isRunning(holder) ? 24 : 0;
  try {
    const unlock = await lockfile.lock(folder, {
      stale: retries ? 4000 : 30_000,
      update: 1000,
      retries: { retries, factor: 1, minTimeout: 250 },
      // A laptop that slept misses its renewals, and still holds the folder.
      onCompromised: () => {},
    });
    await writeFile(pidFile, String(process.pid));
    return () => unlock().catch(() => {});
  } catch (cause) {
    throw new SetupError(
      `Process ${holder} is using the embedded database in ${folder}. Stop it, or set another DATA_DIR.`,
      {
        cause,
      },
    );
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
