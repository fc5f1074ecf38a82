import { randomUUID } from "node:crypto";
import { baseSettings, connectApi, RETURN_URL } from "../test/support/api.ts";
import { SoftPasskey } from "../test/support/authenticator.ts";
import { freePort } from "../test/support/ports.ts";
import { createDatabase, query } from "../test/support/postgres.ts";
import { builtCommand } from "../test/support/processes.ts";
import { type Journey, wholeOf } from "./journeys.ts";
import { CONNECTIONS, correct, customerFor, emailOf, httpTo, type Work } from "./load.ts";
import { meterOf, pastTokenOf, seed } from "./seed.ts";
import { POOL_SIZE, type Server, startServer } from "./servers.ts";
import type { Sink } from "./sink.ts";

export type Ours = Server &
  Record<"start" | "status" | "journey" | "passkey", Work> & {
    steps: Journey;
    env: { DATABASE_URL: string; SECRET_KEYS: string };
    api: Awaited<ReturnType<typeof connectApi>>;
    duid: string;
    agree(customer: number, terms: object): Promise<void>;
    mailDelay(): Promise<number>;
    bytesByTable: Record<string, number>;
    bearer: Record<string, string>;
    /** Starts a request that sends no mail, and gives the path of its status. */
    pendingStatus(customer: number): Promise<string>;
    /** A second instance on the same database. */
    startAnother(): Promise<Server>;
  };

const START = "/v1/identity-records/reidentify";
const OFF = "2000000000";

export async function startOurs(postgresUrl: string, sink: Sink, customers: number): Promise<Ours> {
  const [DATABASE_URL, port] = [await createDatabase(postgresUrl), await freePort()];
  const origin = `http://localhost:${port}`;
  const env = {
    ...baseSettings(origin, sink.port),
    DATABASE_URL,
    DATABASE_POOL_SIZE: POOL_SIZE,
    REQUESTS_PER_MINUTE: OFF,
    EMAILS_PER_QUARTER_HOUR: OFF,
  };
  const serve = (on: number) => startServer([builtCommand, "serve"], ".", { ...env, HOST: "127.0.0.1" }, on, "/readyz");
  const server = await serve(port);
  const api = await connectApi((path, init) => fetch(server.url + path, init), { messages: [] });
  const { duid, token } = await api.addDataUser();
  await seed(DATABASE_URL, env.SECRET_KEYS, duid, customers);
  const sizes = await query(
    DATABASE_URL,
    "SELECT relname, pg_total_relation_size(relid)::float8 AS bytes FROM pg_stat_user_tables",
  );

  const http = httpTo(server.url);
  const bearer = { authorization: `Bearer ${token}` };
  const post = (cookie: string, path: string, form: Record<string, string>) =>
    http(
      path,
      { origin, cookie, "content-type": "application/x-www-form-urlencoded" },
      String(new URLSearchParams(form)),
    );
  const ask = async (customer: number, method: string, terms?: object) => {
    const body = JSON.stringify({
      mpxn: meterOf(customer),
      method,
      "access-record": terms,
      "redirect-url": RETURN_URL,
      "passkey-return-url": RETURN_URL,
    });
    const reply = JSON.parse(
      correct(
        await http(START, { ...bearer, "content-type": "application/json", "idempotency-key": randomUUID() }, body),
        200,
      ).text,
    );
    return reply["magic-link"] ?? reply.passkey;
  };
  const confirmed = async (tokenRef: string) =>
    correct(await http(`${START}/${tokenRef}`, bearer), 200, '"status":"confirmed"');

  async function start(customer: number, terms?: object) {
    const mail = sink.linkFor(emailOf(customer));
    const tokenRef: string = (await ask(customer, "magic-link", terms))["token-ref"];
    const [answeredAt, link] = [performance.now(), await mail];
    if (!link) throw new Error("No mail came");
    return { tokenRef, link, answeredAt, fields: { page: "magic-link", token: link.split("=")[1] ?? "" } };
  }

  async function* steps(customer: number): AsyncGenerator<string> {
    const { tokenRef, link, fields } = await start(customer);
    yield "start";
    const { cookie } = correct(await http(link), 200, "Confirm it&#x27;s me");
    yield "landing";
    correct(await post(cookie, "/press", { ...fields, press: "confirm" }), 303, tokenRef);
    yield "press";
    await confirmed(tokenRef);
    yield "status";
  }

  async function ceremony(kind: "create" | "get", passkey: SoftPasskey, page: Record<string, string>): Promise<void> {
    const { options } = JSON.parse((await post("", "/ceremony", { ...page, ceremony: kind })).text);
    correct(
      await post("", "/ceremony", { ...page, ceremony: kind, answer: JSON.stringify(passkey[kind](options)) }),
      200,
      "dar-passkey-token",
    );
  }
  const passkeys = Array.from({ length: CONNECTIONS }, () => new SoftPasskey(origin));
  for (const [customer, passkey] of passkeys.entries())
    await ceremony("create", passkey, (await start(customer)).fields);

  return {
    ...server,
    env,
    api,
    duid,
    bearer,
    async agree(customer, terms) {
      const { tokenRef, fields } = await start(customer, terms);
      correct(await post("", "/press", { ...fields, press: "confirm" }), 303, tokenRef);
    },
    pendingStatus: async (customer) => `${START}/${(await ask(customer, "passkey-register"))["token-ref"]}`,
    startAnother: async () => serve(await freePort()),
    bytesByTable: Object.fromEntries(sizes.map(({ relname, bytes }) => [relname, bytes])),
    start: (connection) => start(customerFor(connection, customers)),
    status: (connection) => confirmed(pastTokenOf(customerFor(connection, customers))),
    steps,
    journey: wholeOf(steps, customers),
    async passkey(connection) {
      const session =
        new URL((await ask(connection, "passkey-assert"))["redirect-url"]).searchParams.get("session") ?? "";
      await ceremony("get", passkeys[connection] as SoftPasskey, { page: "passkey-assert", session });
    },
    async mailDelay() {
      const { answeredAt } = await start(customerFor(0, customers));
      return performance.now() - answeredAt;
    },
  };
}
