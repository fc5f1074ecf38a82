// Runs a command with TEST_DATABASE_URL set to a temporary PostgreSQL cluster.
import { spawnSync } from "node:child_process";
import { startPostgres } from "./postgres.ts";

const postgres = await startPostgres();
try {
  const env = { ...process.env, TEST_DATABASE_URL: postgres.url };
  process.exitCode = spawnSync(process.argv.slice(2).join(" "), { env, shell: true, stdio: "inherit" }).status ?? 1;
} finally {
  postgres.remove();
}
