import { describe, expect, test } from "vitest";
import { reviewMeters } from "../../src/chores/reviews.ts";
import { newEmail, newMeter } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const { parties, inDays, agreed, registered, check, listen } = consentTools(world);

describe("the check", () => {
  test("covers what was agreed, and gives the first reason why not", async () => {
    const { owner, asker } = await parties();
    const provider = await world.addDataUser({ role: "dcc" });
    const record = await owner.addRecord();
    const { ak } = await agreed(asker, record, { "access-record": terms({ expiry: inDays(0.01) }) });
    const reason = async (key = ak, type = undefined) => (await check(provider, key, record.mpxn, type)).reason;
    expect(await check(provider, ak, record.mpxn)).toMatchObject({
      covers: true,
      reason: null,
      duid: asker.duid,
      "legal-basis": "uk-consent",
      "customer-confirmed": "agreed",
      occupancy: "claimed",
    });
    const { response: _, ...wrong } = await check(provider, ak, newMeter());
    expect(wrong).toEqual({
      covers: false,
      reason: "wrong-meter",
      duid: null,
      "legal-basis": null,
      "customer-confirmed": null,
      occupancy: null,
      expiry: null,
      "data-from": null,
      "data-from-source": null,
      "home-proof": null,
    });
    const path = `/v1/access-records/${ak}/check`;
    expect((await world.as()("GET", path)).outcome).toBe("401 AUTH001");
    expect((await provider.call("GET", `${path}?data-type=`)).fields).toEqual(["mpxn", "data-type"]);

    const ownWord = await registered(owner, terms({ ir: record.ir }));
    expect(await check(provider, ownWord, record.mpxn)).toMatchObject({ reason: "unconfirmed", occupancy: null });
    await world.admin("PATCH", `/v1/admin/data-users/${asker.duid}`, { status: "suspended" });
    expect([await reason(), await reason(ak, "HH-EXPORT")]).toEqual(["holder-not-active", "data-type"]);
    world.advance(900);
    await owner.ok("DELETE", `/v1/access-records/${ownWord}`);
    expect([await reason(ak, "HH-EXPORT"), await reason(ownWord)]).toEqual(["expired", "revoked"]);
  });

  test("refuses a customer who moved out, but not one whose record was readdressed or erased", async () => {
    const { owner, asker } = await parties();
    const { payloads } = await listen(asker, ["occupancy.changed"]);
    const [left, readdressed, erased] = [await owner.addRecord(), await owner.addRecord(), await owner.addRecord()];
    const aks: string[] = [];
    for (const record of [left, readdressed, erased]) aks.push((await agreed(asker, record)).ak);
    const [contract, ownWord] = [
      await registered(owner, terms({ ir: left.ir, basis: "uk-contract" })),
      await registered(owner, terms({ ir: left.ir })),
    ];
    await owner.ok("PATCH", `/v1/identity-records/${left.ir}`, { "move-out-date": "2025-01-01" });
    await owner.ok("PATCH", `/v1/identity-records/${readdressed.ir}`, { email: newEmail() });
    await owner.ok("DELETE", `/v1/identity-records/${erased.ir}`);
    for (const ak of [aks[0], ownWord, contract])
      expect(await check(owner, ak, left.mpxn)).toMatchObject({
        covers: false,
        reason: "occupant-left",
        occupancy: "not-current",
      });
    expect([
      (await check(owner, aks[1], readdressed.mpxn)).covers,
      (await check(owner, aks[2], erased.mpxn)).covers,
    ]).toEqual([true, true]);
    await Promise.all([reviewMeters(world.ctx()), reviewMeters(world.ctx())]);
    expect(await payloads("occupancy.changed", 1)).toEqual([
      { mpxn: left.mpxn, occupancy: "not-current", "affected-aks": [aks[0]] },
    ]);
  });

  test("refuses a false occupant while the true one has not answered, and once they object", async () => {
    const { owner, asker } = await parties();
    const { payloads } = await listen(asker, ["occupancy.changed"]);
    const honest = await owner.addRecord();
    await agreed(owner, honest);
    const { ak } = await agreed(asker, await asker.addRecord({ mpxn: honest.mpxn, moveIn: "2025-01-01" }));
    expect(await check(owner, ak, honest.mpxn)).toMatchObject({
      covers: false,
      reason: "occupant-unsettled",
      occupancy: "unsettled",
    });
    await expect
      .poll(() => world.inbox.messages.some(({ to, text }) => to === honest.email && text.includes("notice=")))
      .toBe(true);
    const notice = /notice=(\w+)/.exec(
      world.inbox.messages.findLast(({ to, text }) => to === honest.email && text.includes("notice="))?.text ?? "",
    )?.[1];
    await world.service.operations.answerNotice(notice, { answer: "nobody-else" });
    await reviewMeters(world.ctx());
    expect(await payloads("occupancy.changed", 1)).toMatchObject([{ occupancy: "disputed", "affected-aks": [ak] }]);
    world.advance(15 * 86_400);
    expect(await check(await world.signIn(owner.duid, owner.secret), ak, honest.mpxn)).toMatchObject({
      reason: "occupant-unsettled",
      occupancy: "disputed",
    });
  });
});
