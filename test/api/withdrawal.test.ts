import { describe, expect, test } from "vitest";
import { moveOut } from "../../src/operations/household.ts";
import { newEmail } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { householdTools } from "../support/household.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const { parties, agreed, registered, shown, person, withdraw, subjects, listen } = consentTools(world);
const { byCode } = householdTools(world, []);

describe("withdrawing", () => {
  test("ends all of that company's consents of theirs at that meter, with an event for each", async () => {
    const { owner, asker } = await parties();
    const { payloads } = await listen(owner);
    const [home, housemate] = [await owner.addRecord(), newEmail()];
    const gas = await owner.addRecord({ email: home.email });
    const ended = [(await agreed(owner, home)).ak, await registered(owner, terms({ ir: home.ir }))];
    const stale = await world.confirmed(owner, home);
    const kept = [
      (await agreed(asker, home)).ak,
      await registered(owner, terms({ ir: gas.ir })),
      await registered(owner, terms({ ir: home.ir, basis: "uk-contract" })),
      await registered(owner, terms({ ir: (await owner.addRecord({ mpxn: home.mpxn, email: housemate })).ir })),
    ];
    const customer = person(home.email);
    expect(await Promise.all([withdraw(customer, ended[0]), withdraw(customer, ended[0])])).toEqual([
      { told: true },
      { told: true },
    ]);
    const events = await payloads("consent.withdrawal", 2);
    expect(events.map(({ ak, reason }) => [ak, reason]).sort()).toEqual(
      ended.map((ak) => [ak, "customer-withdrawal"]).sort(),
    );
    for (const ak of kept) expect((await shown(ak)).state).toBe("ACTIVE");
    expect([await withdraw(customer, kept[2]), await withdraw(customer, kept[0])]).toEqual([
      undefined,
      { told: false },
    ]);

    const again = async (body) => {
      await registered(owner, terms(body));
      return (await subjects(home.email, /registered access again/)).length;
    };
    expect([await again({ ir: gas.ir }), await again({ ir: home.ir })]).toEqual([0, 1]);
    expect((await owner.spend(stale)).outcome).toBe("409 CON001");
    expect(await again({ token: await world.confirmed(owner, home, { own: true }) })).toBe(1);
  });

  test("registering again is mailed up to the daily limit, also on a record with no address", async () => {
    const { owner, asker } = await parties();
    const home = await owner.addRecord();
    const mailsAfter = async (company, { ir }) => {
      const ak = await registered(company, terms({ ir }));
      return { ak, mails: await subjects(home.email, /registered access again/) };
    };
    await withdraw(person(home.email), (await agreed(owner, home)).ak);
    for (const count of [1, 2, 3, 3]) expect((await mailsAfter(owner, home)).mails).toHaveLength(count);

    await withdraw(person(home.email), (await agreed(asker, home)).ak);
    const unnamed = (await mailsAfter(asker, await asker.addRecord({ mpxn: home.mpxn, email: null }))).mails;
    expect(unnamed).toHaveLength(4);
    expect(unnamed[3].text).toContain("not in your name");
    expect(unnamed[3].text).not.toMatch(/Withdraw access|cheaper tariff/);
    const later = await asker.addRecord({ mpxn: home.mpxn, email: null, moveIn: "2025-01-01" });
    await registered(asker, terms({ ir: later.ir, purpose: "For the next tenant" }));
    expect(await subjects(home.email, /registered access again/)).toHaveLength(4);
  });

  test("claims nothing of a webhook that is failing", async () => {
    const { owner, asker } = await parties();
    const { reply, payloads } = await listen(asker, undefined, (response) => response.writeHead(500).end());
    expect(reply.webhook).toMatchObject({
      wid: reply.wid,
      active: true,
      "signing-secret": reply["signing-secret"],
      "event-types": ["consent.expiring", "consent.withdrawal", "tenancy.change"],
    });
    expect((await owner.call("POST", `/v1/webhooks/${reply.wid}/test`)).outcome).toBe("404 NOT001");
    expect((await asker.call("POST", `/v1/webhooks/${reply.wid}/test`)).status).toBe(202);
    await payloads("webhook.test", 1);
    await expect
      .poll(async () => (await asker.ok("GET", `/v1/webhooks/${reply.wid}/deliveries`)).deliveries.length)
      .toBe(1);
    const record = await owner.addRecord();
    expect(await withdraw(person(record.email), (await agreed(asker, record)).ak)).toEqual({ told: false });
  });

  test("the account's list says who ended each, puts active ones first, and comes in pages", async () => {
    const { owner } = await parties();
    const home = await owner.addRecord();
    const gas = await owner.addRecord({ email: home.email });
    const aks: string[] = [];
    for (const { ir } of [home, home, home, gas]) aks.push(await registered(owner, terms({ ir })));
    await owner.ok("DELETE", `/v1/access-records/${aks[2]}`);
    const customer = await person(home.email);
    await moveOut(world.ctx(), customer, gas.mpxn);
    const session = await byCode(home.email);
    const { meters } = await world.service.account.overview(session);
    const { key } = meters.find(({ access }) => access.some(({ ak }) => ak === aks[0]));
    const inAccount = (page = 1) => world.service.account.meterPage(session, key, page);
    expect(meters.find((meter) => meter.key !== key).access).toMatchObject([{ ak: aks[3], endedBy: "moved-out" }]);
    expect((await inAccount()).meter.access).toMatchObject([
      { ak: aks[1], canWithdraw: true },
      { ak: aks[0] },
      { ak: aks[2], endedBy: "company", canWithdraw: false },
    ]);
    for (let count = 0; count < 18; count += 1) await registered(owner, terms({ ir: home.ir }));
    expect(await inAccount(2)).toMatchObject({ pages: 2, meter: { access: [{ ak: aks[2] }] } });
  });
});
