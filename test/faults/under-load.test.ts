import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { accessBody, newEmail, newMeter, RETURN_URL, recordBody } from "../support/api.ts";
import { httpCustomer } from "../support/http-customer.ts";
import { until } from "../support/ports.ts";
import { query } from "../support/postgres.ts";
import { startReceiver } from "../support/receiver.ts";
import { skewedBy, startCluster } from "./cluster.ts";

const cluster = await startCluster({ REQUESTS_PER_MINUTE: "1000000" });
const receiver = await startReceiver();
afterAll(() => cluster.stop().then(receiver.stop));
const dataUser = await cluster.addDataUser();
await dataUser.ok("POST", "/v1/webhooks", {
  "callback-url": receiver.url,
  "event-types": ["reidentification.confirmed"],
});
const sql = (text: string) => query(cluster.env.DATABASE_URL, text);

type Journey = { email: string; tokenRef: string; pressed?: boolean; confirmed?: boolean; aks: string[] };
const journeys: Journey[] = [];
const statuses = new Map<number, number>();
let phase = "steady";
const brokenIn = new Set<string>();

/** Status 0 is a connection that failed. */
async function send(path: string, init: RequestInit) {
  const began = phase;
  const response = await cluster
    .send(path, init)
    .then(
      async (reply) => new Response((await reply.text()) || null, reply),
      () => undefined,
    )
    .catch(() => undefined);
  statuses.set(response?.status ?? 0, (statuses.get(response?.status ?? 0) ?? 0) + 1);
  if (!response) brokenIn.add(phase === "steady" ? began : phase);
  return response ?? Response.error();
}

async function post(path: string, body: unknown) {
  const headers = { Authorization: `Bearer ${dataUser.token}`, "Content-Type": "application/json" };
  const response = await send(path, { method: "POST", headers, body: JSON.stringify(body) });
  return response.ok ? response.json() : undefined;
}

async function startOne() {
  const [mpxn, email] = [newMeter(), newEmail()];
  if (!(await post("/v1/identity-records", recordBody(mpxn, "2021-06-01", { email })))) return;
  const started = await post("/v1/identity-records/reidentify", {
    mpxn,
    method: "magic-link",
    "redirect-url": RETURN_URL,
  });
  if (started) journeys.push({ email, tokenRef: started["magic-link"]["token-ref"], aks: [] });
}

const mailsByAddress = () =>
  cluster.relay.messages.reduce((all, mail) => all.set(mail.to, [...(all.get(mail.to) ?? []), mail]), new Map());

/** Presses twice and spends twice, each pair at once and on both instances. */
async function finishOne() {
  const mails = mailsByAddress();
  const journey = journeys.find(({ pressed, email }) => !pressed && mails.has(email));
  if (!journey) return;
  journey.pressed = true;
  const page = await httpCustomer(cluster.origin, send).open(
    /http\S+token=\w+/.exec(mails.get(journey.email)[0].text)?.[0] ?? "",
  );
  const presses = await Promise.all([page.press("confirm"), page.press("confirm")]);
  journey.confirmed = presses.some(({ location }) => location.includes(journey.tokenRef));
  const spends = await Promise.all(
    [1, 2].map(() => post("/v1/access-records", accessBody({ token: journey.tokenRef }))),
  );
  journey.aks = spends.filter(Boolean).map((reply) => reply["access-token"].key);
}

async function restartPostgres(mode: "fast" | "immediate") {
  await cluster.postgres.halt(mode);
  const page = await httpCustomer(cluster.origin, cluster.send).open(`${cluster.origin}/confirm?token=any`);
  for (const reply of [page, await page.press("confirm")])
    expect([reply.status, reply.text]).toEqual([503, expect.stringContaining("the service is unavailable")]);
  for (const _ of cluster.instances) {
    const reply = await dataUser.call("GET", "/v1/records");
    expect([reply.outcome, reply.headers.get("retry-after")]).toEqual(["503 SRV001", "2"]);
  }
  expect([(await cluster.send("/healthz", {})).status, (await cluster.send("/readyz", {})).status]).toEqual([200, 503]);
  await sleep(2000);
  await cluster.postgres.start();
}

/** Stops an instance in the middle of a transaction that holds a meter's lock, until the server has ended that. */
async function freeze() {
  const { child } = cluster.instances[0];
  const stalled = async () =>
    (
      await sql(`
        SELECT FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE locktype = 'advisory' AND state = 'idle in transaction' AND state_change < now() - interval '100 ms'`)
    ).length > 0;
  const holdsLock = async () => {
    child.kill("SIGCONT");
    const headers = { Authorization: `Bearer ${dataUser.token}`, "Content-Type": "application/json" };
    const create = () => ({ method: "POST", headers, body: JSON.stringify(recordBody(newMeter())) });
    await Promise.race(
      Array.from({ length: 20 }, () =>
        cluster
          .sendTo(0)("/v1/identity-records", create())
          .catch(() => {}),
      ),
    );
    child.kill("SIGSTOP");
    await sleep(300);
    return stalled();
  };
  try {
    await until("an instance to freeze with a lock", holdsLock, 60);
    await until("the server to end its transactions", async () => !(await stalled()), 10);
  } finally {
    child.kill("SIGCONT");
  }
}

const troubleRelay = (mode, seconds: number) => async () => {
  await cluster.relay.become(mode);
  await sleep(seconds * 1000);
  await cluster.relay.become("working");
};

const faults = {
  "550 from the relay": troubleRelay(550, 2),
  "kill -9": () => cluster.restart(0, "SIGKILL"),
  // It stays a minute ahead through the faults that follow.
  "SIGTERM, and a skewed clock": async () => expect((await cluster.restart(1, "SIGTERM", skewedBy(60))).status).toBe(0),
  "frozen instance": freeze,
  "PostgreSQL restart": () => restartPostgres("fast"),
  "PostgreSQL crash": () => restartPostgres("immediate"),
  "relay stopped": troubleRelay("stopped", 4),
  "451 from the relay": troubleRelay(451, 4),
  "relay hanging": troubleRelay("hanging", 12),
  "kill -9 with mail in hand": async () => {
    await cluster.relay.become("hanging");
    await sleep(2000);
    await cluster.restart(1, "SIGKILL");
    await cluster.relay.become("working");
  },
};

test("nothing is lost or done twice, whatever fails", async () => {
  expect(await sql("SELECT count(*) = count(DISTINCT migration_name) AS once FROM _prisma_migrations")).toEqual([
    { once: true },
  ]);
  let loading = true;
  const loops = [startOne, startOne, finishOne, finishOne, finishOne].map(async (step) => {
    while (loading) await Promise.all([step(), sleep(100)]);
  });
  try {
    for (const [name, inject] of Object.entries(faults)) {
      const before = journeys.filter(({ aks }) => aks.length > 0).length;
      await until("service to resume", () => journeys.filter(({ aks }) => aks.length > 0).length >= before + 10, 60);
      phase = name;
      await inject();
      phase = "steady";
    }
  } finally {
    loading = false;
    await Promise.all(loops);
  }
  await until("the outbox to empty", async () => (await sql("SELECT 1 FROM outbox")).length === 0, 120);

  const mails = mailsByAddress();
  const eventIds = (tokenRef: string) =>
    new Set(events.filter(({ payload }) => payload["token-ref"] === tokenRef).map((event) => event["event-id"]));
  const events = receiver.events();
  const [lost, repeated, undeliverable] = [[], [], []] as string[][];
  for (const { email, tokenRef, confirmed, aks } of journeys) {
    const status = await dataUser.status(tokenRef);
    if (status.reason === "undeliverable") undeliverable.push(tokenRef);
    else if (!mails.has(email)) lost.push(`mail of ${tokenRef}`);
    if (confirmed && status.status !== "confirmed") lost.push(`confirmation of ${tokenRef}`);
    if (status.status === "confirmed" && eventIds(tokenRef).size === 0) lost.push(`event of ${tokenRef}`);
    if (aks.length > 0 && status["spent-on"] !== aks[0]) lost.push(`spending of ${tokenRef}`);
    if (aks.length > 1 || eventIds(tokenRef).size > 1) repeated.push(tokenRef);
  }
  const twice = await sql(`
    SELECT subject FROM audit_events WHERE action = 'reidentification.confirmed' GROUP BY 1 HAVING count(*) > 1
    UNION ALL SELECT ak FROM access_records WHERE ak NOT IN (SELECT spent_on FROM reidentifications WHERE spent_on IS NOT NULL)`);
  const figures = {
    requests: [...statuses.values()].reduce((a, b) => a + b),
    faults: Object.keys(faults).length,
    starts: journeys.length,
    confirmed: journeys.filter(({ confirmed }) => confirmed).length,
    undeliverable: undeliverable.length,
    lost: lost.length,
    repeated: repeated.length + twice.length,
    mailsSentTwice: [...mails.values()].filter((all) => new Set(all.map(({ text }) => text)).size < all.length).length,
  };
  console.log(`Fault figures: ${JSON.stringify(figures)} by status ${JSON.stringify(Object.fromEntries(statuses))}`);
  expect({ lost, repeated, twice }).toEqual({ lost: [], repeated: [], twice: [] });
  expect(undeliverable.length).toBeGreaterThan(0);
  expect(statuses.get(500), cluster.logs().match(/.*a request failed.*/)?.[0]).toBeUndefined();
  expect([...brokenIn].filter((name) => !/kill|SIGTERM/.test(name))).toEqual([]);
});
