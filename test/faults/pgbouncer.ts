import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, until } from "../support/ports.ts";
import { query, unprivileged } from "../support/postgres.ts";

/** PgBouncer in transaction mode, in front of one of our clusters. `through` gives a database's URL by way of it. */
export async function startPgBouncer({ folder, url }: { folder: string; url: string }, poolSize: number) {
  const port = await freePort();
  writeFileSync(join(folder, "users"), '"postgres" ""\n');
  const pooler = `listen_addr=127.0.0.1\nlisten_port=${port}\nunix_socket_dir=\nauth_type=trust\nauth_file=${folder}/users\npool_mode=transaction\ndefault_pool_size=${poolSize}`;
  writeFileSync(
    join(folder, "pgbouncer.ini"),
    `[databases]\n* = host=127.0.0.1 port=${new URL(url).port}\n[pgbouncer]\n${pooler}\n`,
  );
  const child = spawn(...unprivileged("pgbouncer", [join(folder, "pgbouncer.ini")]), {
    stdio: "ignore",
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  const through = (direct: string) => Object.assign(new URL(direct), { port }).href;
  await until("PgBouncer", () => query(through(url), "SELECT 1").catch(() => undefined));
  return { through, stop: () => void child.kill() };
}
