import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { asHtml, asText } from "../src/mail/layout.ts";
import { relayOptions } from "../src/mail/relay.ts";
import { linkEmail } from "../src/reidentification/emails.ts";
import { baseSettings } from "../test/support/api.ts";
import { freePort } from "../test/support/ports.ts";
import { createDatabase, query } from "../test/support/postgres.ts";
import { CONNECTIONS, correct, customerFor, emailOf, httpTo, type Work } from "./load.ts";
import { POOL_SIZE, type Server, startServer } from "./servers.ts";
import type { Sink } from "./sink.ts";

export type Theirs = Server & Record<"start" | "status" | "journey", Work> & { cachedStatus?: Work; empty?: Work };

/** `full` sends our own letter, and also serves a cookie-cached copy of itself. `bare` sends one line, and serves nothing else. */
export type Manner = "full" | "bare";

const cwd = join(import.meta.dirname, "peer");
const SESSIONS_FOR_EACH_CONNECTION = 3;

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

export async function startTheirs(postgresUrl: string, sink: Sink, customers: number, manner: Manner): Promise<Theirs> {
  const [DATABASE_URL, port] = [await createDatabase(postgresUrl), await freePort()];
  const origin = `http://localhost:${port}`;
  const settings = baseSettings(origin, sink.port);
  const letter = linkEmail({
    language: "en",
    company: "Sample Energy",
    meter: "0123",
    url: "LINK",
    tokenRef: "mlr_01234",
    seconds: 900,
    expiresAt: new Date(),
    asksConsent: false,
    otherMeters: 0,
    numberMatching: false,
    inCampaign: false,
  });
  const sender = { publicOrigin: origin, operatorName: "localhost" };
  const env = {
    ...settings,
    DATABASE_URL,
    DATABASE_POOL_SIZE: POOL_SIZE,
    SMTP_OPTIONS: JSON.stringify(relayOptions(settings.SMTP_URL)),
    LETTER: JSON.stringify(
      manner === "full"
        ? { subject: letter.subject, text: asText(letter, sender), html: asHtml(letter, sender) }
        : { subject: "Sign in", text: "LINK" },
    ),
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

  async function start(connection: number, base = "/api/auth") {
    const email = `peer.${emailOf(customerFor(connection, customers))}`;
    const mail = sink.linkFor(email);
    correct(
      await http(
        `${base}/sign-in/magic-link`,
        { origin, "content-type": "application/json" },
        JSON.stringify({ email, callbackURL: "/done" }),
      ),
      200,
    );
    const link = await mail;
    if (!link) throw new Error("No mail came");
    return { email, link, base };
  }
  async function signIn(connection: number, base?: string) {
    const started = await start(connection, base);
    return { ...started, cookie: correct(await http(started.link), 302, "/done").cookie };
  }
  type SignedIn = Awaited<ReturnType<typeof signIn>>;
  const getSession = async ({ base, cookie, email }: SignedIn) =>
    correct(await http(`${base}/get-session`, { cookie }), 200, email);
  async function sessionReader(base: string): Promise<Work> {
    const sessions: SignedIn[] = [];
    for (let round = 0; round < SESSIONS_FOR_EACH_CONNECTION; round += 1) {
      sessions.push(
        ...(await Promise.all(Array.from({ length: CONNECTIONS }, (_, connection) => signIn(connection, base)))),
      );
    }
    return () => getSession(sessions[Math.floor(Math.random() * sessions.length)] as SignedIn);
  }

  await query(DATABASE_URL, 'VACUUM ANALYZE "user"');
  return {
    ...server,
    status: await sessionReader("/api/auth"),
    start: (connection) => start(connection),
    journey: async (connection) => getSession(await signIn(connection)),
    ...(manner === "full" && {
      cachedStatus: await sessionReader("/api/cached"),
      empty: async () => correct(await http("/api/empty"), 200, "ok"),
    }),
  };
}
