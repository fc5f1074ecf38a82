import { execFile, execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { startEmbeddedDatabase } from "../../src/platform/embedded-database.ts";
import { freePort } from "./ports.ts";

/** The path of a PostgreSQL program: in PG_BIN, Debian's newest, or on PATH. */
export function postgresProgram(name: string): string {
  const debian = "/usr/lib/postgresql";
  const newest = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a))[0] : undefined;
  return join(process.env.PG_BIN ?? (newest ? join(debian, newest, "bin") : ""), name);
}

/** PostgreSQL will not run as root. */
export function unprivileged(program: string, args: string[]): [string, string[]] {
  return process.getuid?.() === 0
    ? ["setpriv", ["--reuid=postgres", "--regid=postgres", "--clear-groups", program, ...args]]
    : [program, args];
}

/** A cluster of our own in a temporary folder, with the default durability settings. */
export async function startPostgres(options = "") {
  const folder = mkdtempSync(join(tmpdir(), "consent-id-pg-"));
  chmodSync(folder, 0o777);
  const data = join(folder, "data");
  const port = await freePort();
  const command = (name: string, ...args: string[]) => unprivileged(postgresProgram(name), ["-D", data, ...args]);
  const run = (name: string, ...args: string[]) => promisify(execFile)(...command(name, ...args), { cwd: folder });
  await run("initdb", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync").catch((cause) => {
    throw new Error("This needs PostgreSQL 15 or later. Install Debian's postgresql, or set PG_BIN.", { cause });
  });
  const start = () =>
    run("pg_ctl", "-w", "-l", join(folder, "log"), "-o", `-p ${port} -h 127.0.0.1 -k ${folder} ${options}`, "start");
  const halt = (mode: "fast" | "immediate") => run("pg_ctl", "-w", "-m", mode, "stop");
  await start();
  return {
    url: `postgresql://postgres@127.0.0.1:${port}/postgres`,
    folder,
    start,
    halt,
    remove() {
      if (existsSync(join(data, "postmaster.pid")))
        execFileSync(...command("pg_ctl", "-w", "-m", "immediate", "stop"), { cwd: folder });
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export async function query(url: string, text: string, values?: unknown[]) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** An empty database on that server. Its zone is far from UTC, so that any mistake about zones shows. */
export async function createDatabase(serverUrl: string): Promise<string> {
  const name = `test_${randomBytes(6).toString("hex")}`;
  await query(serverUrl, `CREATE DATABASE ${name}`);
  await query(serverUrl, `ALTER DATABASE ${name} SET timezone = 'Pacific/Auckland'`);
  return new URL(`/${name}`, serverUrl).href;
}

/** Settings for an empty store: on the server in TEST_DATABASE_URL, or else embedded. */
export async function freshStorage() {
  const server = process.env.TEST_DATABASE_URL;
  if (server) {
    const DATABASE_URL = await createDatabase(server);
    return {
      env: { DATABASE_URL },
      remove: () => query(server, `DROP DATABASE ${new URL(DATABASE_URL).pathname.slice(1)} WITH (FORCE)`),
    };
  }
  const DATA_DIR = mkdtempSync(join(tmpdir(), "consent-id-test-"));
  return { env: { DATA_DIR }, remove: async () => rmSync(DATA_DIR, { recursive: true, force: true }) };
}

export async function loadDump({ DATABASE_URL = "", DATA_DIR = "" }, dump: string) {
  const embedded = DATABASE_URL ? undefined : await startEmbeddedDatabase(DATA_DIR);
  await query(embedded?.url ?? DATABASE_URL, dump);
  await embedded?.stop();
}
