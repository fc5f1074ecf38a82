import { expect, onTestFinished, test } from "vitest";
import { ADMIN_TOKEN } from "../support/api.ts";
import { until } from "../support/ports.ts";
import { query } from "../support/postgres.ts";
import { startCluster } from "./cluster.ts";

const [PER_SECOND, CAMPAIGN, LINKS] = [14, 150, 20];

test.each([{}, { MAILS_PER_SECOND: String(PER_SECOND) }])(
  "with a relay that throttles, two instances put customers' links ahead of a campaign, and lose nothing (%j)",
  async (settings) => {
    const cluster = await startCluster(settings);
    onTestFinished(cluster.stop);
    const { relay } = cluster;
    const company = await cluster.addDataUser();
    const add = async (length: number) => Promise.all(Array.from({ length }, () => company.addRecord()));
    const [listed, waiting] = [await add(CAMPAIGN), await add(LINKS)];
    const start = ({ mpxn }, more = {}) =>
      company.ok("POST", "/v1/identity-records/reidentify", { mpxn, method: "magic-link", ...more });

    await relay.become({ perSecond: PER_SECOND });
    const began = Date.now();
    await Promise.all(listed.map((record) => start(record, { campaign: "spring" })));
    await until("the campaign to be under way", () => relay.messages.length > 2 * PER_SECOND);
    const asked = Date.now();
    await Promise.all(waiting.map((record) => start(record)));
    const sentBefore = relay.messages.length;
    const isEmpty = async () => (await query(cluster.env.DATABASE_URL, "SELECT FROM outbox")).length === 0;
    await until("the outbox to empty", isEmpty, 90);

    const isLink = ({ to }) => waiting.some(({ email }) => email === to);
    const { messages } = relay;
    const last = messages.findLastIndex(isLink);
    const figures = {
      slowestLinkMs: messages[last].receivedAt.getTime() - asked,
      campaignMailsAhead: messages.slice(sentBefore, last).filter((mail) => !isLink(mail)).length,
      throttled: relay.throttled(),
      perSecond: Math.round((messages.length * 10_000) / (Date.now() - began)) / 10,
    };
    console.log(`Throttling figures: ${JSON.stringify({ ...settings, ...figures })}`);
    expect(messages.map(({ to }) => to).sort()).toEqual([...listed, ...waiting].map(({ email }) => email).sort());
    // At most the one second's worth that was already leaving.
    expect(figures.campaignMailsAhead).toBeLessThanOrEqual(PER_SECOND);
    expect(figures.throttled).toBeLessThan("MAILS_PER_SECOND" in settings ? 20 : CAMPAIGN / 2);

    // A relay that takes nothing is tried by one instance at a time, and both say so.
    await relay.become(451);
    await Promise.all(waiting.map((record) => start(record)));
    const failures = async () =>
      (await query(cluster.env.DATABASE_URL, "SELECT failures FROM relays WHERE name = 'main'"))[0].failures;
    await until("three probes", async () => (await failures()) >= 4);
    const [{ tries }] = await query(cluster.env.DATABASE_URL, "SELECT sum(attempts)::int AS tries FROM outbox");
    // Each instance's first ten may have been on their way together.
    expect(tries).toBeLessThanOrEqual(2 * 10 + (await failures()));
    for (const index of [0, 1]) {
      const reply = await cluster.sendTo(index)("/metrics", { headers: { Authorization: `Bearer ${ADMIN_TOKEN}` } });
      expect(await reply.text()).toMatch(/relay_backoff_seconds\{relay="main"\} [1-9]/);
    }
    await relay.become("working");
    await until("the outbox to empty", isEmpty, 60);
  },
);

test("a relay that takes 15 seconds to greet gets its mail at the first try", async () => {
  const cluster = await startCluster();
  onTestFinished(cluster.stop);
  await cluster.relay.become({ secondsToGreet: 15 });
  const company = await cluster.addDataUser();
  const { mpxn, email } = await company.addRecord();
  await company.ok("POST", "/v1/identity-records/reidentify", { mpxn, method: "magic-link" });
  await until("the mail", () => cluster.relay.messages.some(({ to }) => to === email), 60);
  expect(cluster.logs()).not.toContain("the relay did not take a mail");
});
