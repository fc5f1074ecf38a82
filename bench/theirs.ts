import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { relayOptions } from "../src/mail/relay.ts";
import { baseSettings } from "../test/support/api.ts";
import { freePort } from "../test/support/ports.ts";
import { createDatabase, query } from "../test/support/postgres.ts";
import { type Journey, wholeOf } from "./journeys.ts";
import { CONNECTIONS, correct, customerFor, emailOf, httpTo, type Work } from "./load.ts";
import { POOL_SIZE, type Server, startServer } from "./servers.ts";
import type { Sink } from "./sink.ts";

export type Theirs = Server & Record<"start" | "status" | "journey", Work> & { steps: Journey };

const cwd = join(import.meta.dirname, "peer");
const SESSIONS = 3 * CONNECTIONS;

type Session = { email: string; cookie: string };

function run(command: string, settings = {}): void {
  execSync(command, {
    cwd,
    stdio: ["ignore", "ignore", "inherit"],
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: "1", ...settings },
  });
}

export function buildTheirs(): void {
  const changedAt = (file: string): number => statSync(join(cwd, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json"))
    run("npm ci --ignore-scripts --no-audit --no-fund");
  const sources = readdirSync(join(cwd, "app"), { recursive: true }).map((name) => `app/${name}`);
  const inputs = ["auth.js", "next.config.js", "package-lock.json", ...sources];
  if (inputs.some((file) => changedAt(file) > changedAt(".next/BUILD_ID"))) run("npx next build");
}

/** With `landing`, the mailed link opens that page, whose button verifies it. */
export async function startTheirs(postgresUrl: string, sink: Sink, customers: number, landing = ""): Promise<Theirs> {
  const [DATABASE_URL, port] = [await createDatabase(postgresUrl), await freePort()];
  const origin = `http://localhost:${port}`;
  const settings = baseSettings(origin, sink.port);
  const env = {
    ...settings,
    DATABASE_URL,
    DATABASE_POOL_SIZE: POOL_SIZE,
    SMTP_OPTIONS: JSON.stringify({ ...relayOptions(settings.SMTP_URL), pool: true }),
    LANDING: landing,
  };
  run("node migrate.js", env);
  // Every user exists and is verified, so that no journey pays for a sign-up.
  await query(
    DATABASE_URL,
    `INSERT INTO "user" (id, name, email, "emailVerified", "createdAt", "updatedAt")
     SELECT md5(n::text), 'Sample', 'peer.sample.' || n || '@example.com', true, now(), now() FROM generate_series(0, $1::int) n`,
    [customers],
  );
  const server = await startServer(
    ["node_modules/next/dist/bin/next", "start", "-H", "127.0.0.1"],
    cwd,
    env,
    port,
    "/api/auth/ok",
  );
  const http = httpTo(server.url);

  async function start(customer: number) {
    const email = `peer.${emailOf(customer)}`;
    const mail = sink.linkFor(email);
    const body = JSON.stringify({ email, callbackURL: "/done" });
    correct(await http("/api/auth/sign-in/magic-link", { origin, "content-type": "application/json" }, body), 200);
    const link = await mail;
    if (!link) throw new Error("No mail came");
    return { email, link };
  }
  const verify = async (link: string): Promise<string> =>
    correct(await http(`/api/auth/magic-link/verify?${link.split("?")[1]}`), 302, "/done").cookie;
  const getSession = async ({ cookie, email }: Session) =>
    correct(await http("/api/auth/get-session", { cookie }), 200, email);

  async function* steps(customer: number): AsyncGenerator<string> {
    const { email, link } = await start(customer);
    yield "start";
    if (landing) {
      correct(await http(link), 200, "Sign in</button>");
      yield "landing";
    }
    const cookie = await verify(link);
    yield "press";
    await getSession({ cookie, email });
    yield "status";
  }

  const sessions: Session[] = [];
  while (sessions.length < SESSIONS) {
    const { email, link } = await start(sessions.length);
    sessions.push({ email, cookie: await verify(link) });
  }
  await query(DATABASE_URL, 'VACUUM ANALYZE "user"');
  return {
    ...server,
    steps,
    start: (connection) => start(customerFor(connection, customers)),
    status: () => getSession(sessions[Math.floor(Math.random() * SESSIONS)] as Session),
    journey: wholeOf(steps, customers),
  };
}
