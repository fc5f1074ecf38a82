import { baseSettings, connectApi } from "../test/support/api.ts";
import { freePort } from "../test/support/ports.ts";
import { createDatabase, startPostgres } from "../test/support/postgres.ts";
import { builtCommand } from "../test/support/processes.ts";
import { type Server, startServer } from "./servers.ts";

type Settings = ReturnType<typeof baseSettings> & { DATABASE_URL: string };
type Service = { env: Settings; server: Server; api: Awaited<ReturnType<typeof connectApi>> };

/** One instance on an empty PostgreSQL with default settings, for benchmarks that have no peer. */
export async function startService(nodeOptions: string[] = []): Promise<Service> {
  const [postgres, port] = [await startPostgres(), await freePort()];
  process.once("exit", postgres.remove);
  const env = {
    ...baseSettings(`http://localhost:${port}`, await freePort()),
    DATABASE_URL: await createDatabase(postgres.url),
    HOST: "127.0.0.1",
    REQUESTS_PER_MINUTE: "1000000",
  };
  const server = await startServer([...nodeOptions, builtCommand, "serve"], ".", env, port, "/readyz");
  return { env, server, api: await connectApi((path, init) => fetch(server.url + path, init), { messages: [] }) };
}
